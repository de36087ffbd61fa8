import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { nowcast } from '../../src/nowcast/nowcast.js';
import { DEGRADING_CODES } from '../../src/nowcast/status.js';
import { warningCautions } from '../../src/report/cautions.js';
import { levelCourse } from '../../src/report/shared/levels.js';
import { noticeOf } from '../../src/report/shared/notices.js';
import { SEVERITY, severityOf } from '../../src/report/shared/scales.js';
import { ENGLISH, volume } from '../../src/report/shared/words.js';
import { nodesWithLevels, waterOf } from '../../src/report/water.js';
import { colourInMiddle, find, legendOf, openPage, untilPainted } from '../support/browser.js';
import { draincast } from '../support/cli.js';
import { folderWith, readRows, writeFiles } from '../support/files.js';
import { testWith } from '../support/needs.js';
import { builtRoot, overloadedStreet } from '../support/networks.js';
import { rainCsv, scaled, SHOWER, T0 } from '../support/rain.js';

const inBrowser = testWith('chromium');
const output = (root, name) => join(root, 'output', `${T0}_${name}`);
const numberIn = (text) => parseFloat(text.replaceAll(',', ''));
const meanM3 = (node) => Number(node.flood_volume_mean_m3);

let demo, nodes, wettest;
beforeAll(() => {
  draincast('demo', '--out', (demo = folderWith()));
  nodes = readRows(output(demo, 'nodes.csv'));
  [wettest] = nodes.toSorted((a, b) => meanM3(b) - meanM3(a));
});

/** The overloaded street, with a member for each factor on the shower. */
async function streetWith(factors, options = {}) {
  const files = factors.map((factor, i) => [
    `input/${T0}_ens${i}.csv`,
    rainCsv({ all: scaled(SHOWER, factor) }),
  ]);
  return writeFiles(await builtRoot(overloadedStreet(), options), Object.fromEntries(files));
}

async function forecastOf(factors) {
  const { forecast } = await nowcast(
    await streetWith(factors),
    { t0: T0 },
    { course: 'members', write: () => [] },
  );
  return forecast;
}

test.each([
  [0, '0 m³', -1],
  [0.44, '0.4 m³', -1],
  [1, '1 m³', 0],
  [19.6, '20 m³', 1],
  [1250.2, '1,250 m³', 3],
])('%d m³ reads as %s, in class %d', (volumeM3, text, severity) => {
  expect([volume(volumeM3), severityOf(volumeM3)]).toEqual([text, severity]);
});

test("packed levels are the members' quantiles to half a centimetre, also with lead times left out", async () => {
  const forecast = await forecastOf([3, 0.2, 1]);
  const leads = [0, 2, 3, forecast.leadTimesMin.length - 1];
  const { levels } = waterOf(forecast, nodesWithLevels(forecast, Infinity), leads);
  for (const [id, floorM] of Object.entries({ a: 3, b: 2, '007': 1 })) {
    const row = forecast.nodeIds.indexOf(id);
    const course = levelCourse(levels, row);
    expect(course).toMatchObject({ floorM, streetM: forecast.model.streetLevelM[row] });
    leads.forEach((lead, step) => {
      const [low, middle, high] = forecast.results
        .map(({ arrays }) => arrays.levelsM[lead * forecast.nodeIds.length + row])
        .sort((a, b) => a - b);
      const expected = {
        p10: low + 0.2 * (middle - low),
        p50: middle,
        p90: high - 0.2 * (high - middle),
      };
      for (const [name, levelM] of Object.entries(expected))
        expect(Math.abs(course[name][step] - levelM)).toBeLessThan(0.0051);
    });
  }
  expect(levelCourse(levels, forecast.nodeIds.indexOf('out'))).toBeUndefined();
});

test('safe manholes get no levels, and of too many the wettest keep theirs', async () => {
  expect(nodesWithLevels(await forecastOf([0]), Infinity)).toHaveLength(0);
  const forecast = await forecastOf([3]);
  const [most] = ['a', 'b', '007'].sort(
    (a, b) => forecast.node(b).meanFloodVolumeM3 - forecast.node(a).meanFloodVolumeM3,
  );
  expect([...nodesWithLevels(forecast, 1)]).toEqual([forecast.nodeIds.indexOf(most)]);
});

test.each([
  ['levelsMissing', 'Outfall levels missing'],
  ['levelsEndEarly', 'Outfall levels incomplete'],
  ['seriesOutOfDate', 'Series out of date'],
  ['levelsUnused', 'Outfall levels not used'],
  ['notConverged', 'Solver did not converge'],
  ['waterBalanceOff', 'Water balance is off'],
])('warnings with the code %s give one notice', (code, title) => {
  const warnings = [code, 'unknownIds', code].map((code) => ({ code, message: 'Any words' }));
  expect(warningCautions(warnings).map((own) => noticeOf(own, ENGLISH))).toMatchObject([{ title }]);
});

test.each([...DEGRADING_CODES])('%s, which degrades a run, has a notice of its own', (code) => {
  const cautions = warningCautions([{ code, message: 'Any words' }]);
  expect(cautions).toMatchObject([{ code: expect.toBeOneOf([code, 'rainMissing']) }]);
});

inBrowser(
  'the volume view counts what the table holds, whatever the slider and the member',
  async () => {
    const page = await openPage(output(demo, 'report.html'));
    const between = (least, most) =>
      nodes.filter((node) => meanM3(node) >= least && meanM3(node) < most).length;
    const scenario = page.getByLabel('Rain forecast');
    await scenario.selectOption('Member 12');
    await page.getByText('Volume', { exact: true }).click();
    await page.getByLabel('Lead time').fill('0');
    expect(await legendOf(page)).toEqual({
      '1–5 m³': between(1, 5),
      '5–20 m³': between(5, 20),
      '20–50 m³': between(20, 50),
      '50 m³ or more': between(50, Infinity),
    });
    expect(await page.locator('.legend h3').innerText()).toContain('whole forecast');
    expect([await scenario.inputValue(), await scenario.isDisabled()]).toEqual([
      'Ensemble mean',
      true,
    ]);
    await find(page, wettest.node_id);
    await untilPainted(page);
    expect(await colourInMiddle(page)).toBe(SEVERITY[severityOf(meanM3(wettest))].colour);
    await page.getByText('Probability', { exact: true }).click();
    expect([(await legendOf(page))['80% or more'], await scenario.isDisabled()]).toEqual([
      0,
      false,
    ]);
  },
);

inBrowser(
  'hot spots are ranked by their water, and the subline gives the total and the first',
  async () => {
    const page = await openPage(output(demo, 'report.html'));
    const texts = await page.locator('.spots .when b').allInnerTexts();
    const volumesM3 = texts.map(numberIn);
    expect(volumesM3).toEqual(volumesM3.toSorted((a, b) => b - a));
    const totalM3 = nodes.reduce((total, node) => total + meanM3(node), 0);
    expect(await page.locator('.subline').innerText()).toContain(
      `About ${volume(+totalM3.toPrecision(2))} of flood water is expected, the most (${texts[0]}) in the`,
    );
    await page.locator('.spots button').last().click();
    const ids = await page.locator('tbody th').allInnerTexts();
    const spotM3 = nodes.reduce(
      (total, node) => total + (ids.includes(node.node_id) ? meanM3(node) : 0),
      0,
    );
    expect(Math.abs(spotM3 - volumesM3.at(-1))).toBeLessThan(0.6);
  },
);

inBrowser("a manhole has the table's water, and a chart that rises above its street", async () => {
  const page = await openPage(output(demo, 'report.html'), {
    viewport: { width: 360, height: 740 },
  });
  await find(page, wettest.node_id);
  const [expected, range, serious, depth, start, duration] = await page
    .locator('.facts dd')
    .allInnerTexts();
  const [, hours = 0, minutes = 0] = /^(?:(\d+) h ?)?(?:(\d+) min)?$/.exec(duration);
  for (const [shown, value] of [
    [numberIn(expected), meanM3(wettest)],
    [numberIn(range), wettest.flood_volume_p10_m3],
    [numberIn(range.split(' to ')[1]), wettest.flood_volume_p90_m3],
    [numberIn(serious), 100 * wettest.serious_probability],
    [numberIn(depth), 100 * wettest.street_depth_m],
    [60 * hours + Number(minutes), wettest.flood_duration_min],
  ])
    expect(Math.abs(shown - value)).toBeLessThan(0.56);
  expect(start).toBe(wettest.flood_time.slice(11, 16));
  const text = await page.locator('.manhole').innerText();
  expect(text).toContain(`The median peak is ${depth} above the street.`);
  expect(text).not.toMatch(/mm\/h|Floods at|Its load/);

  const chart = page.getByRole('img', { name: 'The water level over time' });
  const streetM = Number(await chart.locator('text').nth(1).textContent());
  expect(streetM).toBeCloseTo(Number(wettest.peak_level_m) + Number(wettest.freeboard_m), 1);
  const topOf = (name) => chart.locator(name).evaluate((line) => line.getBBox().y);
  expect(await topOf('.level.band')).toBeLessThan(await topOf('.level.line'));
  expect(await topOf('.level.line')).toBeLessThan(await topOf('.street'));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

inBrowser(
  "the adaptive method's page has its load and no water, and says that levels are not used",
  async () => {
    const root = writeFiles(await streetWith([3], { method: 'adaptive' }), {
      'levels.csv': 'date,out\n2024-06-18T15:00:00Z,1\n2024-06-18T18:00:00Z,1\n',
    });
    expect(
      draincast('nowcast', root, '--t0', T0, '--levels', join(root, 'levels.csv'), '--report')
        .status,
    ).toBe(0);
    const page = await openPage(output(root, 'report.html'));
    expect(await page.locator('.choice label').allInnerTexts()).toEqual([
      'Probability',
      'Time to flooding',
    ]);
    expect(await page.locator('.notices').innerText()).toContain('Outfall levels not used.');
    expect(await page.locator('.page').innerText()).not.toContain('m³');
    await find(page, 'b');
    const { threshold_mm_h } = readRows(output(root, 'nodes.csv')).find(
      (row) => row.node_id === 'b',
    );
    const [, shown] = /Floods at\s+(\d+) mm/.exec(await page.locator('.bars').innerText());
    expect(Math.abs(shown - threshold_mm_h)).toBeLessThan(1);
    expect(await page.locator('.facts').count()).toBe(0);
  },
);

inBrowser('an evaluation scores the volumes and levels that its records hold', async () => {
  const forecast = await forecastOf([3]);
  // Twice the water, and 20 cm higher.
  const rows = ['a', 'b', '007'].map((id) => {
    const { floodVolumeM3, peakLevelM } = forecast.node(id);
    return `${id},1,${2 * floodVolumeM3},${peakLevelM + 0.2}\n`;
  });
  const events = folderWith({
    'rainfall/rainfall_A.csv': rainCsv({ all: scaled(SHOWER, 3) }),
    'floodrecords/floodrecords_A.csv': `node_id,flood_bool,flood_volume_m3,peak_level_m\n${rows.join('')}`,
  });
  const { report, water } = JSON.parse(
    draincast('evaluate', await streetWith([3]), '--events', events, '--report', '--json').stdout,
  );
  const page = await openPage(report);
  expect(
    await page.locator('section', { hasText: 'Volumes and levels' }).locator('td').allInnerTexts(),
  ).toEqual([water.seriousF1.toFixed(2), '50%', '50%', '20 cm']);
});
