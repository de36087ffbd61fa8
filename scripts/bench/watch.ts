// `watch`: how soon a page follows a file, and a long replay with bad deliveries and kills.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { namesIn } from '../../src/base/paths.js';
import { formatT0 } from '../../src/formats/text/dates.js';
import { stampIn } from '../../src/rain/radar/feed-files.js';
import { hasReferenceData, referenceData } from '../lib/reference-data.js';
import { stormySeries } from '../lib/showers.js';
import { sourceOf } from '../lib/simulated.js';
import { soak, type SoakPlan } from '../lib/soak.js';
import { CLI, median, report, runNode } from './measure.js';

const FEED = 'radar/feeds/knmi';
const CRS = '+proj=tmerc +lon_0=5.44 +lat_0=51.8 +x_0=8500 +y_0=8500 +ellps=WGS84';

export async function benchWatch(scratch: string): Promise<void> {
  console.log("From a KNMI file's arrival to the map of Bellinge");
  if (!hasReferenceData()) return console.log('  Skipped: it needs the reference data.');
  const [root, feed] = [join(scratch, 'town'), join(scratch, 'feed')];
  runNode([CLI, 'build', sourceOf('bellinge', 'radar-floods'), '--out', root, '--crs', CRS]);
  cpSync(root, join(scratch, 'alone'), { recursive: true });
  mkdirSync(feed);
  const names = namesIn(referenceData(FEED));
  const seconds = await arrivalsToRuns(
    root,
    feed,
    names.map((name) => [name, readFileSync(referenceData(`${FEED}/${name}`))]),
  );
  report('watch, the median of the last 12 frames', `${median(seconds.slice(-12)).toFixed(2)} s`);
  const alone = names.slice(-13).map((name) => {
    const flags = ['--t0', formatT0(stampIn(name)!), '--state', join(scratch, 'state'), '--report'];
    return runNode([CLI, 'nowcast', join(scratch, 'alone'), '--radar', feed, ...flags]).seconds;
  });
  report('nowcast with a warm state, on the same frames', `${median(alone.slice(1)).toFixed(2)} s`);
}

/** Delivers each frame once the one before has its page. */
async function arrivalsToRuns(
  root: string,
  feed: string,
  frames: SoakPlan['frames'],
  onRun?: (pid: number) => void,
): Promise<number[]> {
  const child = spawn(process.execPath, [CLI, 'watch', root, '--radar', feed], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const lines = createInterface(child.stdout);
  const seconds: number[] = [];
  for (const [name, content] of frames) {
    const ran = new Promise((resolve) =>
      lines.on('line', (line) => /^\d{4}-/.test(line) && resolve(line)),
    );
    const startMs = performance.now();
    writeFileSync(join(feed, name), content);
    await ran;
    seconds.push((performance.now() - startMs) / 1000);
    lines.removeAllListeners('line');
    onRun?.(child.pid!);
  }
  child.kill();
  await once(child, 'exit');
  return seconds;
}

export async function benchSoak(scratch: string): Promise<void> {
  console.log('A replay of 1,000 cycles, with bad deliveries and kills');
  const root = join(scratch, 'street');
  writeFileSync(`${root}.inp`, STREET);
  runNode([CLI, 'build', `${root}.inp`, '--out', root, '--crs', 'EPSG:28992']);
  const frames = stormySeries(1040, 300);
  const { diskBytes, expectedAlerts, receivedAlerts, ...result } = await soak({
    root,
    scratch,
    frames,
    kills: 50,
  });
  console.log(result);
  report('Alerts: undisturbed, and received', `${expectedAlerts.length}, ${receivedAlerts.length}`);
  report(
    'Received for another T0',
    String(receivedAlerts.filter((own) => !expectedAlerts.includes(own)).length),
  );
  report(
    'The run folder after each tenth (MB)',
    diskBytes.map((bytes) => (bytes / 1e6).toFixed(1)).join(' '),
  );

  // A process that is killed every twenty cycles could hide a leak.
  const memoriesMb: number[] = [];
  mkdirSync(join(scratch, 'feed'));
  await arrivalsToRuns(root, join(scratch, 'feed'), frames.slice(0, 1000), (pid) =>
    memoriesMb.push(
      Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1000,
    ),
  );
  const tenths = Array.from({ length: 10 }, (_, i) =>
    median(memoriesMb.slice(100 * i, 100 * (i + 1))).toFixed(0),
  );
  report('Memory of one process in each tenth (MB)', tenths.join(' '));
}

const STREET = `[OPTIONS]
FLOW_UNITS CMS
[SUBCATCHMENTS]
s g a 1.5 100 150 1 0
[SUBAREAS]
s 0.013 0.1 1 3 0 OUTLET
[JUNCTIONS]
a 10 2
b 9.5 2
[OUTFALLS]
out 9 FREE
[CONDUITS]
p a b 100 0.013 0 0
q b out 100 0.013 0 0
[XSECTIONS]
p CIRCULAR 0.3 0 0 0
q CIRCULAR 0.3 0 0 0
[COORDINATES]
a 0 0
b 100 0
out 200 0
`;
