import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { report } from '../../src/index.js';
import { livePage } from '../../src/report/live.js';
import { FLOODING_NOW } from '../../src/report/shared/scales.js';
import { wordsFor } from '../../src/report/shared/words.js';
import { find, openPage, setAge, untilPainted } from '../support/browser.js';
import { draincast } from '../support/cli.js';
import { scalarNetcdf } from '../support/fews.js';
import { folderWith, readRows, writeFiles } from '../support/files.js';
import { testWith } from '../support/needs.js';
import { builtRoot, overloadedStreet } from '../support/networks.js';
import { rainCsv, scaled, SHOWER, T0 } from '../support/rain.js';

const inBrowser = testWith('chromium');
const LIVE = { revision: 'a', refreshS: 600, staleMin: 20 };
const FAILURE = {
  t0Ms: Date.UTC(2024, 5, 18, 15, 5),
  message: '</script><img src=x> $& is damaged',
};
const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

let path, html, likely, startsMin;
beforeAll(() => {
  const root = folderWith();
  draincast('demo', '--out', root);
  path = join(root, 'output', `${T0}_report.html`);
  html = readFileSync(path, 'utf8');
  likely = readRows(join(root, 'output', `${T0}_nodes.csv`)).filter(({ mean }) => mean >= 0.5);
  startsMin = likely.map((node) => Number(node.lead_time_min)).sort((a, b) => a - b);
});

const textOf = (page, selector) => page.locator(selector).first().innerText();
const onDisk = (text) => join(folderWith({ 'latest.html': text }), 'latest.html');
const nextRefresh = (page) => page.clock.fastForward(1000 * LIVE.refreshS);

async function growOld(page, ageMin) {
  await setAge(page, ageMin);
  await page.clock.fastForward(1000);
}

async function untilReloaded(page) {
  await Promise.all([page.waitForEvent('load'), nextRefresh(page).catch(() => {})]);
  await page.waitForSelector('canvas.dots[width]');
}

async function dryPage(rain) {
  const root = writeFiles(await builtRoot(), {
    [`input/${T0}.nc`]: scalarNetcdf({ 1: { all: rain } }),
  });
  return (await report(root, { t0: T0 })).files.at(-1);
}

inBrowser('an open page counts from now, goes out of date and expires', async () => {
  const page = await openPage(path, { ageMin: -90 });
  expect(await textOf(page, '.age')).toBe('0 min old');
  expect(await textOf(page, '.subline')).toContain(`First in ${startsMin[0]} min`);

  await growOld(page, 20);
  expect(await textOf(page, '.age')).toBe('20 min old');
  expect(await textOf(page, 'h1')).toContain('in the next 2 h 40 min.');
  expect(await textOf(page, '.subline')).toContain(`First in ${startsMin[0] - 20} min`);
  expect(await textOf(page, '.banner')).toBe('');
  await growOld(page, 21);
  expect(await textOf(page, '.banner')).toMatch(/^This forecast is out of date. It is 21 min old/);

  expect(await page.locator('.status').isVisible()).toBe(false);

  await growOld(page, 180);
  expect(await textOf(page, '.banner')).toMatch(
    /^This forecast has expired. It ended on 18 June 2024.* 18:00/,
  );
  expect(await textOf(page, '.subline')).toBe(
    `The expired forecast gave flooding as likely at ${likely.length} manholes.`,
  );
  await find(page, likely[0].node_id);
  expect(await textOf(page, '.page')).not.toMatch(/in the next|in \d+ (min|h)|\(\+|flooding now/i);
});

test('the title and the text without JavaScript give times in UTC', () => {
  const headline = `Flooding is likely at ${likely.length} manholes up to 18:00 UTC.`;
  expect(/<title>(.*)<\/title>/.exec(html)[1]).toContain(`2024-06-18 15:00 UTC: ${headline}`);
  expect(/<noscript>(.*)<\/noscript>/.exec(html)[1]).toContain(
    `${headline} First at 15:${startsMin[0]} UTC`,
  );
});

inBrowser('flooding now is told apart in the headline, the hot spots and the map', async () => {
  const page = await openPage(path);
  const squarePixels = () =>
    page.locator('canvas.dots').evaluate((canvas, colour) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const view = new DataView(data.buffer);
      const wanted = parseInt(`${colour.slice(1)}ff`, 16);
      return data.filter((_, at) => at % 4 === 0 && view.getUint32(at) === wanted).length;
    }, FLOODING_NOW.colour);
  expect(await squarePixels()).toBe(0);

  const ageMin = startsMin[0] + 3;
  const count = startsMin.filter((minutes) => minutes <= ageMin).length;
  await growOld(page, ageMin);
  await untilPainted(page);
  expect(await textOf(page, 'h1')).toContain(
    `Flooding now at ${count} manholes. Expected at ${likely.length - count} more in the next`,
  );
  expect(await textOf(page, '.legend .flooding')).toBe(`flooding now (${count})`);
  const counts = (await textOf(page, '.spots')).match(/\d+(?= flooding now)/g);
  expect(counts.reduce((total, own) => total + Number(own), 0)).toBe(count);
  expect(await squarePixels()).toBeGreaterThan(count);
  await growOld(page, 179);
  expect(await textOf(page, 'header')).toMatch(/Flooding was likely earlier at \d+ manholes/);
});

test('water that is on the street at T0 is flooding, and not expected', async () => {
  const folder = folderWith({ 'rain.csv': rainCsv({ all: scaled(SHOWER, 3) }) });
  const root = await builtRoot(overloadedStreet());
  const t0 = '202406181525';
  draincast('nowcast', root, '--t0', t0, '--rain', join(folder, 'rain.csv'), '--report');
  expect(readFileSync(join(root, 'output', `${t0}_hazard.svg`), 'utf8')).toContain(
    '<title>Flooding at 15:25 UTC at 3 manholes.</title>',
  );
});

inBrowser('a degraded run without flooding gives no all-clear', async () => {
  const good = await openPage(await dryPage([0, 0, 0, 0]));
  expect(await textOf(good, '.status')).toBe('Status: good');
  const page = await openPage(await dryPage([0, NaN, 0, 0]));
  expect(await textOf(page, '.status')).toBe('Status: degraded');
  expect(await textOf(page, 'h1')).toBe(
    'The forecast is degraded: flooding cannot be ruled out in the next 20 min.',
  );
  expect(await page.title()).toContain('cannot be ruled out');
});

inBrowser(
  'a served page reloads only for a new revision, and says when the server is gone',
  async () => {
    let [live, forecast, loads] = [{ ...LIVE, failure: FAILURE }, undefined, 0];
    const server = createServer(({ url }, response) => {
      if (url === '/latest.json') return response.end(JSON.stringify(live));
      loads++;
      response.setHeader('content-type', 'text/html');
      return response.end(livePage(forecast, live));
    });
    const listen = (port) => new Promise((done) => server.listen(port, '127.0.0.1', done));
    const stop = () => new Promise((done) => server.close(done).closeAllConnections());
    await listen(0);
    onTestFinished(stop);
    const { port } = server.address();
    const page = await openPage(`http://127.0.0.1:${port}/latest.html`, {
      hasMap: false,
      expected: /ERR_CONNECTION/,
    });
    expect(await textOf(page, 'h1')).toBe('There is no forecast.');
    expect(await textOf(page, '.banner')).toMatch(/^The run of 18 June 2024.* 15:05 UTC failed/);
    expect(await textOf(page, '.banner')).toContain(FAILURE.message);

    [live, forecast] = [{ ...LIVE, revision: 'b' }, html];
    await untilReloaded(page);
    expect([await textOf(page, '.banner'), loads]).toEqual(['', 2]);

    await stop();
    await nextRefresh(page);
    await page.getByText('The server cannot be reached.').waitFor();
    await listen(port);
    await nextRefresh(page);
    await page.getByText('The server cannot be reached.').waitFor({ state: 'detached' });
    expect(loads).toBe(2);
  },
);

inBrowser(
  "a page on disk reloads, and keeps the reader's view, selection and choices",
  async () => {
    const latest = onDisk(livePage(html, LIVE));
    const page = await openPage(latest, { ageMin: 6 });
    await page.getByText('Time to flooding').click();
    await page.getByLabel('Rain forecast').selectOption('Member 12');
    await page.getByLabel('Lead time').fill('14');
    await page.locator('.spots button').nth(1).click();
    await page.locator('tbody button').first().click();
    await page.locator('.surface').press('ArrowLeft');
    await page.locator('.surface').press('+');
    const seen = async () => {
      await untilPainted(page);
      return [
        await textOf(page, 'main'),
        await textOf(page, 'aside'),
        await page.getByLabel('Rain forecast').inputValue(),
        await page.getByLabel('Time to flooding').isChecked(),
        await page.locator('canvas.dots').evaluate((canvas) => canvas.toDataURL()),
      ];
    };
    const before = await seen();
    await untilReloaded(page);
    expect(await seen()).toEqual(before);

    writeFileSync(latest, livePage(html, { ...LIVE, staleMin: 5, failure: FAILURE }));
    await untilReloaded(page);
    expect(await textOf(page, '.banner')).toMatch(/out of date[^]*15:05 UTC failed/);
    await page.keyboard.press('Escape');
    expect(await textOf(page, 'aside h2')).toMatch(/^Hot spot 2/);
  },
);

test('only a live page may fetch, and only from its own server', () => {
  const policyOf = (text) => /Content-Security-Policy" content="([^"]*)/.exec(text)[1];
  expect(policyOf(html)).not.toContain('connect-src');
  expect(policyOf(livePage(html, LIVE))).toBe(`connect-src 'self'; ${policyOf(html)}`);
});

for (const [locale, headline, date, expired] of [
  [
    'nl-BE',
    'Wateroverlast is waarschijnlijk bij # putten in de komende 3 uur.',
    '18 juni 2024',
    'is verlopen',
  ],
  ['fr-FR', 'Inondation probable à # regards d’ici 3 h.', '18 juin 2024', 'a expiré'],
  [
    'de-DE',
    'Überflutung ist an # Schächten in den nächsten 3 h wahrscheinlich.',
    '18. Juni 2024',
    'ist abgelaufen',
  ],
])
  inBrowser(`a browser set to ${locale} gets its language`, async () => {
    const page = await openPage(path, { locale });
    expect(await page.locator('html').getAttribute('lang')).toBe(locale.slice(0, 2));
    expect(await textOf(page, 'h1')).toBe(headline.replace('#', likely.length));
    expect(await textOf(page, '.topic')).toContain(date);
    await find(page, likely[0].node_id);
    expect(await textOf(page, '.page')).not.toMatch(
      /\b(the|flood\w*|manholes?|members?|undefined)\b/i,
    );
    await growOld(page, 200);
    expect(await textOf(page, '.banner')).toContain(expired);
  });

test.each([
  [['es', 'de-DE', 'en'], 'de', '1.250 m³', '0,4 m³'],
  [['nl'], 'nl', '1.250 m³', '0,4 m³'],
  [['ja', 'en-US@posix'], 'en', '1,250 m³', '0.4 m³'],
])('%j gives %s', (wanted, ...expected) => {
  const { language, volume } = wordsFor(wanted);
  expect([language, volume(1250), volume(0.4)]).toEqual(expected);
});

inBrowser('on a phone the hot spots are on the first screen, even under a banner', async () => {
  const page = await openPage(path, { ...PHONE, locale: 'de-DE', ageMin: 60 });
  const { y, height } = await page.locator('.top-spots li').nth(2).boundingBox();
  expect(y + height).toBeLessThan(844);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

for (const [name, options] of Object.entries({ phone: PHONE, desktop: {} }))
  inBrowser(`on a ${name} no pin lies on a flood mark`, async () => {
    const page = await openPage(path, options);
    const hiddenPixels = await page.locator('.pins button:visible').evaluateAll((pins) =>
      pins.map(({ offsetLeft, offsetTop }) => {
        const context = document.querySelector('canvas.dots').getContext('2d');
        return context.getImageData(offsetLeft - 10, offsetTop - 10, 20, 20).data.filter(Boolean)
          .length;
      }),
    );
    expect(hiddenPixels).toEqual([0, 0, 0, 0, 0]);
  });
