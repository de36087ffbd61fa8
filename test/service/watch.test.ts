import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { stormySeries } from '../../scripts/lib/showers.js';
import { soak } from '../../scripts/lib/soak.js';
import { readXml } from '../../src/formats/markup/xml.js';
import { formatIso, formatT0, normalT0 } from '../../src/formats/text/dates.js';
import { readLedger, writeLedger } from '../../src/service/ledger.js';
import { answerTo } from '../../src/service/server.js';
import { watch } from '../../src/service/watch.js';
import { draincast, PROJECT } from '../support/cli.js';
import { copyOf, fileWith, folderWith, readJsonFile, writeFiles } from '../support/files.js';
import { builtRoot, overloadedStreet } from '../support/networks.js';
import { T0, T0_MS } from '../support/rain.js';

let built;
beforeAll(async () => void (built = await builtRoot(overloadedStreet(), { name: 'Town <&>' })));
const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
});

const NEVER_STALE = { staleMin: 1e8 };
const t0At = (minute) => formatT0(T0_MS + 60_000 * minute);
const latestOf = (root) => readJsonFile(join(root, 'output', 'latest.json'));
const resultOf = (root, minute) =>
  readFileSync(join(root, 'output', `${t0At(minute)}_nodes.csv`), 'utf8');

/** A member's file: the last hour as it fell, and then half an hour of steady rain. */
function memberFile(minute, forecastMmPerH, fallenAt = () => 0) {
  const rows = Array.from({ length: 18 }, (_, step) => {
    const at = minute - 60 + 5 * step;
    return `${formatIso(T0_MS + 60_000 * at)},${at < minute ? fallenAt(at) : forecastMmPerH}`;
  });
  return `date,all\n${rows.join('\n')}\n`;
}

function deliver(root, minute, members, fallenAt) {
  const files = members.map((mmPerH, i) => [
    `input/${t0At(minute)}_ens${i + 1}.csv`,
    memberFile(minute, mmPerH, fallenAt),
  ]);
  return writeFiles(root, Object.fromEntries(files));
}

async function catchUp(root, options = {}) {
  const events = [];
  await watch(root, {
    once: true,
    ...NEVER_STALE,
    ...options,
    onEvent: (event) => events.push(event),
  });
  return {
    events,
    t0s: events.flatMap(({ summary }) => (summary ? normalT0(summary.t0) : [])),
    alerts: events.flatMap(({ alert }) => alert ?? []),
  };
}

function follow(root, options = {}) {
  const [events, stop] = [[], new AbortController()];
  const running = watch(root, {
    ...NEVER_STALE,
    members: 1,
    ...options,
    signal: stop.signal,
    onEvent: (event) => events.push(event),
  });
  cleanUps.push(() => (stop.abort(), running));
  const until = (isWanted) => vi.waitUntil(() => events.find(isWanted), { timeout: 60_000 });
  return { events, until };
}

/** `answer` gives the status for each post, or undefined to keep silent. */
async function webhook(answer = () => 200) {
  const posts = [];
  const server = createServer(async (request, response) => {
    posts.push({ headers: request.headers, ...JSON.parse(Buffer.concat(await request.toArray())) });
    const status = answer(posts.length);
    if (status) response.writeHead(status, { location: '/elsewhere' }).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  cleanUps.push(() => (server.closeAllConnections(), server.close()));
  return { posts, url: `http://127.0.0.1:${server.address().port}/hook` };
}

describe('runs', () => {
  test('are made in order, each once, and the last is the latest', async () => {
    const root = copyOf(built);
    for (const minute of [10, 0, 5]) deliver(root, minute, [8 * minute]);
    expect((await catchUp(root)).t0s).toEqual([0, 5, 10].map(t0At));
    expect(latestOf(root)).toMatchObject({
      t0: '2024-06-18T15:10:00Z',
      status: 'good',
      likely: 3,
      warnings: expect.any(Array),
    });
    deliver(root, 5, [40]);
    expect((await catchUp(root)).t0s).toEqual([]);
  });

  test('are made again from a delivery that came late, and end as if it had come in time', async () => {
    const fallen = (minute) => (minute >= 0 ? 70 : 0);
    const [timely, late] = [copyOf(built), copyOf(built)];
    for (const minute of [0, 5, 10]) deliver(timely, minute, [20], fallen);
    await catchUp(timely);
    deliver(late, 0, [20], fallen);
    deliver(late, 5, [20]);
    deliver(late, 10, [20], fallen);
    await catchUp(late);
    expect(resultOf(late, 10)).not.toBe(resultOf(timely, 10));
    deliver(late, 5, [20], fallen);
    expect((await catchUp(late)).t0s).toEqual([5, 10].map(t0At));
    expect(resultOf(late, 10)).toBe(resultOf(timely, 10));
  });

  test('go on after a bad delivery, which is on record as failed', async () => {
    const root = writeFiles(deliver(copyOf(built), 0, [0]), {
      [`input/${t0At(5)}_ens1.csv`]: 'date,all\nsoon,wet\n',
    });
    await catchUp(root);
    expect(latestOf(root)).toMatchObject({
      t0: '2024-06-18T15:00:00Z',
      status: 'failed',
      failure: { t0: '2024-06-18T15:05:00Z' },
    });
    expect(readJsonFile(join(root, 'output', `${t0At(5)}_run.json`)).status).toBe('failed');
    // The restart tries the failed one once more.
    await catchUp(deliver(root, 10, [0]));
    expect(latestOf(root)).toMatchObject({ status: 'good', runCounts: { good: 2, failed: 2 } });
  });

  test('wait for the rest of an ensemble, and after waitS go on as degraded', async () => {
    const root = deliver(copyOf(built), 0, [0, 0, 0]);
    const { events, until } = follow(root, { waitS: 3, members: undefined });
    await until(({ kind }) => kind === 'run');
    deliver(root, 5, [0]);
    await new Promise((resolve) => setTimeout(resolve, 500));
    deliver(root, 5, [0, 0, 80]);
    await until(({ summary }) => summary?.t0.includes('15:05'));
    deliver(root, 10, [0]);
    await until(({ summary }) => summary?.t0.includes('15:10'));
    const runs = events.flatMap(({ summary }) =>
      summary ? `${summary.members} ${summary.status}` : [],
    );
    expect(runs).toEqual(['3 good', '3 good', '1 degraded']);
  });

  test('leave only the results within the retention, and the files of others', async () => {
    const root = writeFiles(copyOf(built), { [`output/${t0At(0)}_notes.txt`]: 'mine' });
    for (const minute of [0, 60, 120, 180])
      await catchUp(deliver(root, minute, [0]), { keepHours: 2 });
    const names = readdirSync(join(root, 'output')).filter((name) => /notes|run\.json/.test(name));
    expect(names).toEqual([
      `${t0At(0)}_notes.txt`,
      ...[60, 120, 180].map((minute) => `${t0At(minute)}_run.json`),
    ]);
  });

  test('are made again when an earlier frame was being sent again under them', async () => {
    const frames = stormySeries(16, 300);
    const radar = folderWith(Object.fromEntries(frames.slice(0, -1)));
    const { until } = follow(copyOf(built), { radar, leadMin: 10 });
    const runOf = (minute, isWhole) =>
      until(
        ({ summary }) =>
          summary &&
          normalT0(summary.t0) === t0At(minute) &&
          summary.warnings.join().includes('Passed over') !== isWhole,
      );
    await runOf(70, true);
    const [[name, content], last] = frames.slice(-2);
    writeFiles(radar, Object.fromEntries([[name, content.subarray(0, 500)], last]));
    await runOf(75, false);
    writeFiles(radar, { [name]: content });
    expect((await runOf(75, true)).summary.status).toBe('good');
  });

  test('are not blinded by a file that is dated two hours ahead', async () => {
    const nowMin = 5 * Math.floor((Date.now() - T0_MS) / 300_000);
    const root = deliver(copyOf(built), nowMin + 120, [0]);
    expect((await catchUp(root, { members: 1 })).events).toEqual([
      { kind: 'warning', message: expect.stringContaining('ahead of the clock') },
    ]);
    expect((await catchUp(deliver(root, nowMin, [90]))).t0s).toEqual([t0At(nowMin)]);
  });

  test('leave the results from before the first one', async () => {
    const root = writeFiles(copyOf(built), { [`output/${t0At(-1440)}_nodes.csv`]: 'mine' });
    await catchUp(deliver(root, 0, [0]));
    expect(resultOf(root, -1440)).toBe('mine');
  });

  test('that failed give exit code 2, and are made again once the setting is mended', () => {
    const root = deliver(copyOf(built), 0, [0]);
    const runWith = (config) =>
      draincast('watch', root, '--once', '--config', fileWith('watch.yaml', config)).status;
    expect([runWith('units: furlong'), runWith('members: 1'), latestOf(root).status]).toEqual([
      2,
      0,
      'good',
    ]);
  });

  test('have one watcher to a folder', async () => {
    const root = deliver(copyOf(built), 0, [0]);
    await follow(root).until(({ kind }) => kind === 'run');
    expect(draincast('watch', root, '--once')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is at work in this folder'),
    });
  });
});

describe('alerts', () => {
  const rules = [{}, { severity: 'severe', volumeM3: 200 }];
  const labelsOf = (alerts) =>
    alerts.map(({ kind, severity, t0 }) => `${kind} ${severity} ${t0.slice(11, 16)}`);

  test('are raised, escalated and cleared once each, though the watcher restarts at every step', async () => {
    const root = copyOf(built);
    // A third of the members is under the rule and over half of it.
    const storm = [
      [0, 0, 0],
      [60, 60, 0],
      [60, 0, 0],
      [0, 0, 0],
      [60, 60, 0],
      [150, 150, 150],
      [60, 60, 0],
      [150, 150, 150],
      ...Array(6).fill([0, 0, 0]),
    ];
    const alerts = [];
    for (const [step, members] of storm.entries())
      alerts.push(
        ...(await catchUp(deliver(root, 5 * step, members), { alerts: { rules } })).alerts,
      );
    expect(labelsOf(alerts)).toEqual([
      'raised moderate 15:05',
      'escalated severe 15:25',
      'cleared severe 15:55',
    ]);
    expect(alerts[2].follows.map(({ id }) => id)).toEqual([alerts[0].id, alerts[1].id]);

    const path = join(root, 'output', 'alerts', `${t0At(25)}_${alerts[1].id}.xml`);
    const cap = readXml(path);
    // The orders of the sequences in the schema of CAP 1.2.
    expect(cap.children.map(({ name }) => name).join(' ')).toBe(
      'identifier sender sent status msgType scope restriction references info',
    );
    expect(
      cap.children
        .at(-1)
        .children.map(({ name }) => name)
        .join(' '),
    ).toBe(
      'language category event responseType urgency severity certainty headline description parameter area',
    );
    expect(readFileSync(path, 'utf8')).toMatch(
      /<sent>[\d-]{10}T[\d:]{8}-00:00<.*<areaDesc>Town &#60;&#38;&#62;</s,
    );
  });

  test('are not cleared by degraded runs that a good one would need', async () => {
    const root = deliver(copyOf(built), 0, [80, 80]);
    for (const minute of [5, 10, 15, 20, 25]) deliver(root, minute, [0]);
    expect(labelsOf((await catchUp(root)).alerts)).toEqual(['raised moderate 15:00']);
  });

  test('heed the lead time, and go to the district and the site that flood', async () => {
    const layer = (...features) =>
      fileWith(
        'layer.geojson',
        JSON.stringify({
          type: 'FeatureCollection',
          crs: { type: 'name', properties: { name: 'EPSG:28992' } },
          features: features.map(([name, type, coordinates]) => ({
            type: 'Feature',
            properties: { name },
            geometry: { type, coordinates },
          })),
        }),
      );
    const box = (west, east) => [
      [
        [west, -500],
        [east, -500],
        [east, 500],
        [west, 500],
        [west, -500],
      ],
    ];
    const districts = layer(
      ['Hill', 'Polygon', box(-500, 50)],
      ['Shore', 'Polygon', box(250, 500)],
    );
    const sites = layer(
      [
        'Underpass',
        'LineString',
        [
          [100, -900],
          [100, 900],
        ],
      ],
      ['Far farm', 'Point', [9000, 9000]],
    );
    const own = [{ for: 'districts' }, { for: 'sites' }, { leadMin: 0 }];
    const { alerts, events } = await catchUp(deliver(copyOf(built), 0, [80]), {
      alerts: { districts, sites, siteReachM: 20, rules: own },
    });
    expect(alerts.map(({ place, manholes }) => [place, manholes.map(({ id }) => id)])).toEqual([
      ['Hill', ['a']],
      ['Underpass', ['b']],
    ]);
    expect(events[0].message).toContain("no manhole lies within 20 m of 'Far farm'");
  });

  test('still stand in a record of format version 1', async () => {
    const stored = readFileSync(join(PROJECT, 'test', 'samples', 'watch-1.json'));
    const root = writeFiles(copyOf(built), { 'state/watch.json': stored });
    expect((await catchUp(root)).alerts).toEqual([]);
    expect(latestOf(root)).toMatchObject({
      t0: '2024-06-18T15:00:00Z',
      alerts: [{ kind: 'raised', place: 'street' }],
    });
  });

  test('tell of a feed that never delivers, though each call is short', async () => {
    const root = copyOf(built);
    expect((await catchUp(root, { staleMin: 1 })).alerts).toEqual([]);
    writeLedger(root, { ...readLedger(root), started: formatIso(Date.now() - 120_000) });
    expect((await catchUp(root, { staleMin: 1 })).alerts).toMatchObject([{ scope: 'feed' }]);
  });

  test('tell of a lost feed once, and of its return', async () => {
    const root = deliver(copyOf(built), 0, [0]);
    const kinds = async () =>
      (await catchUp(root, { staleMin: 20 })).alerts.map(({ kind, scope }) => `${kind} ${scope}`);
    expect([await kinds(), await kinds()]).toEqual([['raised feed'], []]);
    deliver(root, 5 * Math.floor((Date.now() - T0_MS) / 300_000), [0]);
    expect(await kinds()).toEqual(['cleared feed']);
  });

  test('reach a webhook that is first silent, then failing, then redirecting, under one id', async () => {
    const { posts, url } = await webhook((count) => [undefined, 500, 302, 200][count - 1]);
    const root = deliver(copyOf(built), 0, [80]);
    follow(root, { alerts: { webhook: url.replace('//', '//crew:secret@'), timeoutS: 1 } });
    await vi.waitUntil(() => posts.length === 4 && latestOf(root).alertsUndelivered === 0, {
      timeout: 60_000,
    });
    expect(new Set(posts.flatMap(({ id, headers }) => [id, headers['idempotency-key']])).size).toBe(
      1,
    );
    expect(posts[3]).toMatchObject({
      kind: 'raised',
      text: expect.stringMatching(/^Town <&>: flooding is likely at 3 manholes, from 15:\d\d UTC/),
    });
    expect(posts[3].headers.authorization).toBe(`Basic ${btoa('crew:secret')}`);
  });
});

test('the server gives its five pages on loopback, and nothing else', async () => {
  const root = deliver(copyOf(built), 0, [80]);
  const { until } = follow(root, { port: 0 });
  const { url } = await until(({ kind }) => kind === 'serving');
  await until(({ kind }) => kind === 'run');
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const get = (path, options) => fetch(url + path, options);
  expect(await (await get('')).text()).toBe(
    readFileSync(join(root, 'output', 'latest.html'), 'utf8'),
  );
  expect((await (await get('latest.json?x=1')).json()).likely).toBe(3);
  expect((await (await get('latest.geojson')).json()).features).toHaveLength(4);
  expect(await (await get('metrics')).text()).toMatch(
    /^draincast_manholes_likely 3$[^]*^draincast_runs_total\{status="good"\} 1$/m,
  );
  expect((await get('health')).status).toBe(200);
  expect((await get('latest.json', { method: 'PUT' })).status).toBe(405);
  for (const path of [
    `/${T0}_run.json`,
    '/../model/model.json',
    '/%2e%2e/state/watch.json',
    '//latest.json',
  ])
    expect(answerTo('GET', path, root, 0).status).toBe(404);
});

test('the health check fails once the forecast is stale, and before there is one', async () => {
  const root = copyOf(built);
  const statusAt = (minute) => answerTo('GET', '/health', root, T0_MS + 60_000 * minute).status;
  await catchUp(root, { staleMin: 20 });
  expect(statusAt(0)).toBe(503);
  await catchUp(deliver(root, 0, [0]), { staleMin: 20 });
  expect([statusAt(20), statusAt(21)]).toEqual([200, 503]);
});

test.each([
  ['alerts:\n  rules:\n    - probability: 50', 'probability is 50, and must be from 0.01 to 1'],
  ['alerts:\n  rules:\n    - for: sites', 'a rule for sites needs alerts.sites'],
  ['alerts:\n  webhook: example', 'needs an address that starts with http'],
  [
    'method: adaptive\nalerts:\n  rules:\n    - volumeM3: 5',
    'which the adaptive method does not give',
  ],
  ['keepHour: 5', 'Unrecognized key'],
  ['radar: nowhere', 'no such file or folder'],
  ['levels: nowhere.csv', 'no such file or folder'],
  ['radar: .\nleadMin: 300', 'must be a whole number from 1 to 120'],
])('the config %j is refused', async (text, message) => {
  await expect(catchUp(copyOf(built), { config: fileWith('watch.yaml', text) })).rejects.toThrow(
    message,
  );
});

test('a radar replay with bad deliveries and kills ends as an undisturbed one', async () => {
  const result = await soak({
    root: built,
    scratch: folderWith(),
    frames: stormySeries(40, 300),
    kills: 3,
  });
  expect(result).toMatchObject({ compared: result.cycles, differing: [], lostIds: [] });
  expect(result.receivedAlerts.map((label) => label.split(' ')[0])).toEqual(['raised', 'cleared']);
  expect(result.repeatedPosts).toBeGreaterThan(0);
}, 300_000);

test('the live demo raises an alert as the storm comes', () => {
  const { status, stdout } = draincast('demo', '--live', '--pace-s', '0', '--out', folderWith());
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /http:\/\/127\.0\.0\.1:\d+.*good: flooding is likely at 0 manholes.*ALERT raised.*ALERT escalated/s,
  );
});
