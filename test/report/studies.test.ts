import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { find, legendOf, openPage } from '../support/browser.js';
import { draincast, EXAMPLE, PROJECT } from '../support/cli.js';
import { folderWith, writeFiles } from '../support/files.js';
import { testWith } from '../support/needs.js';
import { builtRoot, flowFmFolder, overloadedStreet } from '../support/networks.js';
import { rainCsv, scaled, SHOWER, T0 } from '../support/rain.js';

const inBrowser = testWith('chromium');

const eventsOf = (storms) =>
  folderWith(
    Object.fromEntries(
      Object.entries(storms).flatMap(([event, [factor, flooded]]) => [
        [`rainfall/rainfall_${event}.csv`, rainCsv({ all: scaled(SHOWER, factor) })],
        [
          `floodrecords/floodrecords_${event}.csv`,
          `node_id,flood_bool\n${['a', 'b', '007'].map((id, i) => `${id},${flooded[i]}\n`).join('')}`,
        ],
      ]),
    ),
  );

inBrowser(
  'an evaluation shows hits, misses and false alarms by storm, and both curves',
  async () => {
    const root = await builtRoot(overloadedStreet());
    const events = eventsOf({ heavy: [3, [1, 1, 0]], light: [0.01, [1, 0, 0]] });
    const { report, pooled } = JSON.parse(
      draincast('evaluate', root, '--events', events, '--report', '--json').stdout,
    );
    expect(pooled).toMatchObject({ hits: 2, misses: 1, falseAlarms: 1 });
    const page = await openPage(report);
    expect(await page.locator('h1').innerText()).toBe(
      'The model warned of 67% of 3 floods in 2 storms.',
    );
    expect(await legendOf(page)).toEqual({ hit: 2, miss: 0, 'false alarm': 1 });
    await page.getByRole('button', { name: 'light' }).click();
    expect(await legendOf(page)).toEqual({ hit: 0, miss: 1, 'false alarm': 0 });
    for (const name of ['Reliability curve', 'Precision-recall curve'])
      expect(
        await page.getByRole('img', { name }).locator('polyline.rain').getAttribute('points'),
      ).toMatch(/^[\d.]+,[\d.]+ [\d.]+,/);
    expect(await page.getByText('Volumes and levels').count()).toBe(0);
    await find(page, 'a');
    expect(await page.locator('aside table').first().innerText()).toMatch(
      /heavy\s+100%\s+hit\s+light\s+0%\s+miss/,
    );
  },
);

inBrowser(
  'a storm beyond calibration is shown as that, on the page and at the manhole',
  async () => {
    const root = writeFiles(await builtRoot(overloadedStreet()), {
      [`input/${T0}_ens1.csv`]: rainCsv({ all: scaled(SHOWER, 5) }),
    });
    draincast(
      'calibrate',
      root,
      '--events',
      eventsOf({
        A: [0.1, [0, 0, 0]],
        B: [0.3, [0, 0, 0]],
        C: [1, [1, 1, 0]],
        D: [1.5, [1, 1, 1]],
      }),
    );
    draincast('nowcast', root, '--t0', T0, '--report');
    const page = await openPage(join(root, 'output', `${T0}_report.html`));
    expect(await page.locator('.notices').innerText()).toMatch(
      /^Outside calibration. At 3 manholes[^\n]*$/,
    );
    await find(page, 'b');
    expect(await page.locator('.manhole .caution').innerText()).toMatch(/^Outside calibration/);
  },
);

inBrowser(
  'a simplification and a partition are shown before and after, on maps that move together',
  async () => {
    const [root, small] = [folderWith(), folderWith()];
    draincast('build', join(EXAMPLE, 'dimr_config.xml'), '--out', root);
    const { cost } = JSON.parse(
      draincast('simplify', root, '--out', small, '--report', '--json').stdout,
    );
    const page = await openPage(join(small, 'output', 'simplify.html'));
    expect(await legendOf(page)).toEqual({
      kept: cost.nodes.simplified,
      removed: cost.nodes.full - cost.nodes.simplified,
    });
    const before = await page.locator('.scale-bar').allInnerTexts();
    await find(page, 'M0500');
    const [left, right] = await page.locator('.scale-bar').allInnerTexts();
    expect([left === right, left === before[0]]).toEqual([true, false]);

    const { subgraph } = JSON.parse(
      draincast('network', 'partition', root, '--method', 'flowpath', '--report', '--json').stdout,
    );
    const parts = await openPage(join(root, 'output', 'partition.html'));
    expect(await parts.locator('h1').innerText()).toBe(
      `The network falls into ${subgraph.parts} parts.`,
    );
    const sizes = await parts.locator('tbody td:nth-child(2)').allInnerTexts();
    expect(sizes.reduce((total, size) => total + Number(size), 0)).toBe(cost.nodes.full);
  },
);

test('long commands show progress on a terminal, and none in a pipe', () => {
  const [root, events] = [folderWith(), eventsOf({ A: [0.1, [0, 0, 0]], B: [1.5, [1, 1, 1]] })];
  const source = join(flowFmFolder(overloadedStreet()), 'dimr_config.xml');
  const asTerminal = [
    '--import',
    'data:text/javascript,process.stderr.isTTY=true',
    join(PROJECT, 'dist', 'cli.cjs'),
  ];
  for (const args of [
    ['build', source, '--out', root],
    ['hindcast', root, '--rain', events, '--out', folderWith()],
    ['calibrate', root, '--events', events],
  ]) {
    expect(
      spawnSync(process.execPath, [...asTerminal, ...args], { encoding: 'utf8' }).stderr,
      args[0],
    ).toMatch(/[█░]{20} \w/);
    const { status, stderr } = draincast(...args);
    expect([status, /[█░\r]/.test(stderr)]).toEqual([0, false]);
  }
});
