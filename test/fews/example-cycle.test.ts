// Imitates FEWS's cycle from the settings of the example configuration, through a storm that no forecast saw.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runFewsModule } from '../../src/fews/general-adapter.js';
import { PROJECT } from '../support/cli.js';
import { MINUTE_MS, runXml, scalarNetcdf } from '../support/fews.js';
import { writeFiles } from '../support/files.js';
import { builtRoot, overloadedStreet } from '../support/networks.js';
import { T0_MS } from '../support/rain.js';

const EXAMPLE_XML = readFileSync(join(PROJECT, 'docs', 'fews-general-adapter.xml'), 'utf8');
const STORM_MIN = [0, 30];
/** By then even late radar has shown the storm's end. */
const LAST_RUN_MIN = 45;

/** The first period after `mark`, in minutes from T0. */
function periodAfter(xml, mark) {
  const [element] = /<(relativeViewPeriod|stateSearchPeriod) [^>]*>/.exec(
    xml.slice(xml.indexOf(mark)),
  );
  const [start, end] = ['start', 'end'].map((name) =>
    Number(new RegExp(` ${name}="(.*?)"`).exec(element)[1]),
  );
  const minutes = element.includes('"hour"') ? 60 : 1;
  return {
    start: minutes * start,
    end: minutes * end,
    followsState: element.includes('startOverrulable="true"'),
  };
}

/** A value is stamped at the end of its step. */
function exported(fromMin, toMin, name, memberCount, valueAt) {
  const series = Array.from({ length: (toMin - fromMin) / 5 + 1 }, (_, step) =>
    valueAt(fromMin + 5 * step),
  );
  const members = Object.fromEntries(
    Array.from({ length: memberCount }, (_, id) => [id, { all: series }]),
  );
  return scalarNetcdf(members, { startMs: T0_MS + MINUTE_MS * (fromMin - 5), name });
}

/** Gives the last run's flood volume, and every run's diagnostics. */
async function cycle(xml, lateMin) {
  const root = await builtRoot(overloadedStreet());
  const [search, observed, forecast] = ['<warmState>', 'observed.nc', 'forecast.nc'].map((mark) =>
    periodAfter(xml, mark),
  );
  const members = Number(/key="members" value="(\d+)"/.exec(xml)[1]);
  const [states, diagnostics] = [new Map(), []];
  let result;
  for (let now = -10; now <= LAST_RUN_MIN; now += 5) {
    const stateMin = [...states.keys()].findLast(
      (minute) => minute >= now + search.start && minute <= now + search.end,
    );
    const startMin = stateMin ?? now + observed.start;
    const fallen = (minute) =>
      minute > now - lateMin ? NaN : minute > STORM_MIN[0] && minute <= STORM_MIN[1] ? 96 : 0;
    const t0Ms = T0_MS + MINUTE_MS * now;
    const lines = [
      ...['observed.nc', 'forecast.nc'].map((name) => ['inputNetcdfFile', `input/${name}`]),
      ['inputStateDescriptionFile', 'input/state.xml'],
    ];
    writeFiles(root, {
      'input/state.xml':
        '<State><stateId>warm</stateId><stateLoc type="file"><readLocation>state_in.nc</readLocation><writeLocation>output/state_out.nc</writeLocation></stateLoc></State>',
      'input/state_in.nc': states.get(stateMin) ?? '',
      'input/observed.nc': exported(
        observed.followsState ? startMin : now + observed.start,
        now + observed.end,
        'P_obs',
        1,
        fallen,
      ),
      'input/forecast.nc': exported(
        now + forecast.start,
        now + forecast.end,
        'P_fc',
        members,
        () => 0,
      ),
      'run_info.xml': runXml({
        startMs: T0_MS + MINUTE_MS * startMin,
        t0Ms,
        endMs: t0Ms + MINUTE_MS * forecast.end,
        lines,
        properties: { members, ugrid: false },
      }),
    });
    result = await runFewsModule(join(root, 'run_info.xml'));
    states.set(now, readFileSync(join(root, 'output', 'state_out.nc')));
    diagnostics.push(/Status: \w+/.exec(readFileSync(join(root, 'diag.xml'), 'utf8'))[0]);
  }
  return {
    volumeM3: result.forecast.node('b').floodVolumeM3,
    diagnostics: [...new Set(diagnostics)],
  };
}

test('the example takes in radar that comes ten minutes late', async () => {
  const [timely, late] = [await cycle(EXAMPLE_XML, 0), await cycle(EXAMPLE_XML, 10)];
  expect(timely.volumeM3).toBeGreaterThan(10);
  expect(late.volumeM3 / timely.volumeM3).toBeCloseTo(1, 2);
  expect(timely.diagnostics).toEqual(['Status: good']);
});

test('with an export that starts at the state, the late rain is lost, and the runs say that they are degraded', async () => {
  const cut = EXAMPLE_XML.replace(
    'start="-6" end="0"',
    'start="-6" end="0" startOverrulable="true"',
  );
  const { volumeM3, diagnostics } = await cycle(cut, 10);
  expect(volumeM3).toBe(0);
  expect(diagnostics).toEqual(['Status: degraded']);
});
