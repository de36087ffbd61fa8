import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { CITY_T0, writeCityFolder } from '../../scripts/bench/city-folder.js';
import { transformer } from '../../src/gis/crs.js';
import { NowcastRunner, report } from '../../src/index.js';
import { backgroundAt } from '../../src/report/background.js';
import { HAZARD, SEVERITY, urgencyScale } from '../../src/report/shared/scales.js';
import { ENGLISH } from '../../src/report/shared/words.js';
import { colourInMiddle, find, legendOf, openPage, untilPainted } from '../support/browser.js';
import { draincast } from '../support/cli.js';
import { scalarNetcdf } from '../support/fews.js';
import { folderWith, readRows, writeFiles } from '../support/files.js';
import { testWith } from '../support/needs.js';
import { builtRoot, overloadedStreet } from '../support/networks.js';
import { rainCsv, scaled, SHOWER, T0 } from '../support/rain.js';

const inBrowser = testWith('chromium');
const output = (root, name, t0 = T0) => join(root, 'output', `${t0}_${name}`);
const percent = (text) => `${Math.round(100 * Number(text))}%`;

let root, demoOutput, nodes, members, leads;
beforeAll(() => {
  demoOutput = draincast('demo', '--out', (root = folderWith())).stdout;
  [nodes, members, leads] = ['nodes', 'ypred_summary', 'lead_times'].map((name) =>
    readRows(output(root, `${name}.csv`)),
  );
});

function hazardCounts(texts) {
  const between = (least, most) =>
    texts.filter((text) => text !== '' && Number(text) >= least && Number(text) < most).length;
  return {
    '5–20%': between(0.05, 0.2),
    '20–50%': between(0.2, 0.5),
    '50–80%': between(0.5, 0.8),
    '80% or more': between(0.8, 2),
  };
}

test("the demo ends with its page's path, and `report` makes the same page again", async () => {
  const path = output(root, 'report.html');
  expect(demoOutput.trim().split('\n').at(-1).trim()).toBe(path);
  const first = readFileSync(path, 'utf8');
  expect(draincast('report', root, '--t0', T0).status).toBe(0);
  expect(readFileSync(path, 'utf8')).toBe(first);
});

inBrowser('the headline and the legend count what the tables hold, in every view', async () => {
  const page = await openPage(output(root, 'report.html'));
  const likely = nodes.filter(({ mean }) => Number(mean) >= 0.5);
  const firstMin = Math.min(...likely.map((node) => Number(node.lead_time_min)));
  expect(await page.locator('h1').innerText()).toBe(
    `Flooding is likely at ${likely.length} manholes in the next 3 h.`,
  );
  const [, minutes, id] = /^First in (\d+) min, at (\w+)/.exec(
    await page.locator('.subline').innerText(),
  );
  expect([
    Number(minutes),
    Number(likely.find((node) => node.node_id === id).lead_time_min),
  ]).toEqual([firstMin, firstMin]);
  expect(await page.locator('.notices').innerText()).toMatch(/^Uncalibrated model/);
  expect(await legendOf(page)).toEqual(hazardCounts(nodes.map(({ mean }) => mean)));

  const scenario = page.getByLabel('Rain forecast');
  await scenario.selectOption('Worst member at each manhole');
  expect(await legendOf(page)).toEqual(hazardCounts(nodes.map(({ max }) => max)));
  await scenario.selectOption('Member 12');
  expect(await legendOf(page)).toEqual(hazardCounts(members.map((row) => row[12])));

  await scenario.selectOption('Ensemble mean');
  await page.getByText('Time to flooding').click();
  const possible = nodes.filter(({ mean }) => Number(mean) >= 0.2);
  const late = possible.filter((node) => Number(node.lead_time_min) > 60).length;
  expect(await legendOf(page)).toEqual({
    'within 15 min': 0,
    '15–30 min': 0,
    '30–60 min': possible.length - late,
    'after an hour': late,
  });
});

inBrowser(
  'a manhole that is searched for has its numbers, and they follow the slider',
  async () => {
    const page = await openPage(output(root, 'report.html'));
    const row = nodes.findIndex(({ mean }) => mean > 0.6 && mean < 0.7);
    const node = nodes[row];
    await find(page, node.node_id.toLowerCase());
    await untilPainted(page);
    const text = await page.locator('.manhole').innerText();
    for (const part of [
      percent(node.mean),
      `${percent(node.min)} to ${percent(node.max)}`,
      node.flood_time.slice(11, 16),
    ])
      expect(text).toContain(part);
    expect(text).toMatch(/of runoff area, \d+ nodes?\s+Downstream\s+[\d.]+ k?m to outfall \w+/);
    expect(await colourInMiddle(page)).toBe(HAZARD[2].colour);

    await page.getByLabel('Lead time').fill('11');
    expect(await page.locator('output').innerText()).toBe('Up to 15:55 (+55 min)');
    expect(await page.locator('.verdict strong').innerText()).toBe(percent(leads[row][55]));
    expect(leads[row][55]).not.toBe(leads[row][180]);
    await page.getByLabel('Lead time').fill('0');
    await untilPainted(page);
    expect(await legendOf(page)).toEqual(hazardCounts([]));
    expect(await colourInMiddle(page)).not.toBe(HAZARD[2].colour);

    await find(page, 'no such id');
    expect(await page.locator('.matches').innerText()).toBe('No node has this id.');
  },
);

inBrowser('a click picks a manhole, a drag pans, and the wheel zooms', async () => {
  const page = await openPage(output(root, 'report.html'));
  await find(page, 'M0500');
  await page.keyboard.press('Escape');
  expect(await page.locator('.manhole').count()).toBe(0);
  const box = await page.locator('.surface').boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 120, y - 70, { steps: 3 });
  await page.mouse.up();
  await page.mouse.click(x + 120, y - 70);
  expect(await page.locator('.manhole h2').innerText()).toBe('M0500');

  // The scale bar must tell the true distance to the next manhole.
  const [own, next] = ['M0500', 'M0501'].map((id) => nodes.find((node) => node.node_id === id));
  await page.mouse.wheel(0, 150);
  await untilPainted(page);
  const bar = page.locator('.scale-bar');
  const pixelsPerM = (await bar.boundingBox()).width / parseFloat(await bar.innerText());
  await page.mouse.click(
    x + 120 + (next.x - own.x) * pixelsPerM,
    y - 70 - (next.y - own.y) * pixelsPerM,
  );
  expect(await page.locator('.manhole h2').innerText()).toBe('M0501');
});

inBrowser(
  'the keyboard alone reaches a hot spot, its manholes, the map and the slider',
  async () => {
    const page = await openPage(output(root, 'report.html'));
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const scale = () =>
      page.locator('.scale-bar').evaluate((bar) => bar.offsetWidth / parseFloat(bar.textContent));
    const whole = await scale();
    const [, id] = /near (\w+)/.exec(await page.locator('.spots li').first().innerText());
    await press('/', 'Tab', 'Enter');
    expect(await page.locator('aside h2').innerText()).toMatch(/^Hot spot 1/);
    expect(await scale()).toBeGreaterThan(1.5 * whole);
    await press('Tab', 'Enter');
    expect(await page.locator('.manhole h2').innerText()).toBe(id);

    await press('/', 'Shift+Tab', 'ArrowLeft');
    expect(await page.locator('output').innerText()).toContain('17:55');
    await page.locator('.surface').focus();
    await press('ArrowLeft', 'Enter');
    expect(await page.locator('.manhole h2').innerText()).not.toBe(id);
    await press('0');
    expect(await scale()).toBe(whole);
  },
);

inBrowser(
  "it fits a phone, where a tap picks a manhole, and times are on the reader's clock",
  async () => {
    const phone = {
      viewport: { width: 360, height: 740 },
      hasTouch: true,
      isMobile: true,
      timezoneId: 'Europe/Brussels',
    };
    const page = await openPage(output(root, 'report.html'), phone);
    expect(await page.locator('.topic').innerText()).toContain('17:00 CEST');
    await find(page, 'M0500');
    await page.keyboard.press('Escape');
    await page.locator('.surface').tap();
    expect(await page.locator('.tip').innerText()).toMatch(/^M0500 \d+%$/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  },
);

inBrowser(
  'the background is fetched only once it is switched on, and from the right place',
  async () => {
    const { files } = await report(root, {
      t0: T0,
      tiles: 'https://tiles.invalid/{z}/{x}/{y}.png',
    });
    const page = await openPage(files.at(-1));
    const asked = [];
    await page.route('https://tiles.invalid/**', (route) => {
      asked.push(route.request().url());
      return route.fulfill({
        contentType: 'image/svg+xml',
        body: '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><rect width="256" height="256"/></svg>',
      });
    });
    await find(page, 'M0500');
    await page.getByLabel('Background map').check();
    // A canvas cannot be read once another site's picture is on it.
    await page.waitForFunction(() => {
      try {
        return !document.querySelector('.tiles').toDataURL();
      } catch {
        return true;
      }
    });

    const { x, y } = nodes.find((node) => node.node_id === 'M0500');
    const [east, north] = transformer(
      'EPSG:28992',
      'EPSG:3857',
    )([Number(x), Number(y)]).map((metres) => metres / 40_075_016.686);
    const zoom = Number(new URL(asked[0]).pathname.split('/')[1]);
    expect(asked).toContain(
      `https://tiles.invalid/${zoom}/${Math.floor(2 ** zoom * (0.5 + east))}/${Math.floor(2 ** zoom * (0.5 - north))}.png`,
    );
    await report(root, { t0: T0 });
  },
);

test('the background is in place to a metre, 15 km from the centre', () => {
  const centre = [152_000, 212_000];
  const {
    centre: [u0, v0],
    x,
    y,
  } = backgroundAt(centre, 'EPSG:31370', {});
  for (const offset of [
    [15_000, 0],
    [-10_000, 11_000],
    [9000, -12_000],
  ]) {
    const [east, north] = transformer(
      'EPSG:31370',
      'EPSG:3857',
    )([centre[0] + offset[0], centre[1] + offset[1]]);
    const [u, v] = [0.5 + east / 40_075_016.686 - u0, 0.5 - north / 40_075_016.686 - v0];
    [x, y].forEach(([a, b, c, d, e], axis) =>
      expect(
        Math.abs(a * u + b * v + c * u * u + d * u * v + e * v * v - offset[axis]),
      ).toBeLessThan(1),
    );
  }
  expect(() => backgroundAt(centre, 'EPSG:31370', { tiles: 'javascript:{z}{x}{y}' })).toThrow(
    'need an address',
  );
});

testWith('chromium', 'xmllint')('ids and names stay text, and missing rain is shown', async () => {
  const [id, name] = ['</script><img/src=x/onerror=alert(1)>', '<b>"Ours" & $& --></title>'];
  const network = JSON.parse(
    JSON.stringify(overloadedStreet()).replaceAll('"a"', JSON.stringify(id)),
  );
  const rain = scalarNetcdf({ '<i>': { all: scaled(SHOWER, 2).with(2, NaN) }, b: { all: SHOWER } });
  const folder = writeFiles(await builtRoot(network), { [`input/${T0}.nc`]: rain });
  await new NowcastRunner(folder, { t0: T0, name, report: true }).run();

  const page = await openPage(output(folder, 'report.html'));
  await find(page, '</SCRIPT>');
  expect(await page.locator('.manhole h2').innerText()).toBe(id);
  expect(await page.locator('.topic b').innerText()).toBe(name);
  expect(await page.title()).toContain(name);
  expect(await page.locator('option').allInnerTexts()).toContain('Member <i>');
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.locator('.notices').innerText()).toContain('Rain was missing. 6% of the rain');

  const svgText = execFileSync('xmllint', ['--xpath', 'string(/)', output(folder, 'hazard.svg')], {
    encoding: 'utf8',
  });
  for (const part of [name, 'Flooding is likely at', 'Rain was missing'])
    expect(svgText).toContain(part);
});

test('the headline gives the time of the early storm where most members have it', async () => {
  const storm = scaled(SHOWER, 3);
  const dry = Array(24).fill(0);
  const headlineOf = async (...members) => {
    const files = members.map((all, i) => [`input/${T0}_ens${i}.csv`, rainCsv({ all })]);
    const folder = writeFiles(await builtRoot(overloadedStreet()), Object.fromEntries(files));
    await report(folder, { t0: T0 });
    return readFileSync(output(folder, 'hazard.svg'), 'utf8');
  };
  const [early, late] = [
    [...storm, ...dry],
    [...dry, ...storm],
  ];
  const [first] = /First at 15:\d\d UTC/.exec(await headlineOf(early));
  expect(await headlineOf(early, early, late)).toContain(first);
  expect(await headlineOf(early, late, late)).toMatch(
    /First at 17:\d\d UTC.* It may start at 15:\d\d UTC/,
  );
});

inBrowser('a dry forecast says so, and runs first if it has not', async () => {
  const folder = writeFiles(await builtRoot(), {
    [`input/${T0}_ens1.csv`]: rainCsv({ all: [0, 0] }),
  });
  expect(draincast('report', folder, '--t0', T0).status).toBe(0);
  const page = await openPage(output(folder, 'report.html'));
  expect(await page.locator('h1').innerText()).toBe('No flooding is expected in the next 10 min.');
  await find(page, 'b');
  expect(await page.locator('.manhole').innerText()).toMatch(
    /0%[^]*2,000 m² of runoff area, 1 node\s+Downstream\s+200 m to outfall out/,
  );
  await find(page, 'out');
  expect(await page.locator('.manhole').innerText()).toContain('No prediction: an outfall.');
});

testWith('chromium', 'data')(
  "Antwerp's 20 members, from HybridUrb's pickles, take under 3 MB",
  async () => {
    const city = folderWith();
    await writeCityFolder(city);
    expect(draincast('nowcast', city, '--t0', CITY_T0, '--report').status).toBe(0);
    const path = output(city, 'report.html', CITY_T0);
    expect(statSync(path).size).toBeLessThan(3e6);
    const page = await openPage(path);
    const rows = readRows(output(city, 'nodes.csv', CITY_T0));
    expect(await legendOf(page)).toEqual(hazardCounts(rows.map(({ mean }) => mean)));
    await page.locator('.spots button').first().click();
    await page.locator('tbody button').first().click();
    expect(await page.locator('.manhole').innerText()).toMatch(/A steady \d+ mm\/h fills the pipe/);
  },
);

test('each class of a scale is clearly darker than the one before, whatever hues a reader sees', () => {
  const luminance = (colour) =>
    [0.2126, 0.7152, 0.0722].reduce(
      (total, weight, i) =>
        total + weight * (parseInt(colour.slice(1 + 2 * i, 3 + 2 * i), 16) / 255) ** 2.2,
      0,
    );
  for (const marks of [HAZARD, SEVERITY, urgencyScale(120, ENGLISH).marks]) {
    const contrasts = marks
      .slice(1)
      .map(({ colour }, i) => (luminance(marks[i].colour) + 0.05) / (luminance(colour) + 0.05));
    expect(Math.min(...contrasts)).toBeGreaterThan(1.5);
  }
});
