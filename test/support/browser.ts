import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, expect } from 'vitest';
import { launchBrowser, untilDrawn } from '../../scripts/lib/browser.js';

export { untilPainted } from '../../scripts/lib/browser.js';

let browser;
const opened = [];

const T0_MS = Date.UTC(2024, 5, 18, 15);

/**
 * Opens a page from disk, or from a server on loopback, with the clock stopped `ageMin` after the tests' T0.
 * After the test it must have logged no error but the `expected`, and fetched nothing else, unless a route answered.
 */
export async function openPage(path, { ageMin = 0, hasMap = true, expected, ...options } = {}) {
  const url = path.startsWith('http://127.0.0.1:') ? new URL(path) : pathToFileURL(path);
  browser ??= await launchBrowser();
  const page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    timezoneId: 'UTC',
    locale: 'en-GB',
    ...options,
  });
  page.setDefaultTimeout(20_000);
  const faults = [];
  page.on(
    'console',
    (message) =>
      message.type() === 'error' && !expected?.test(message.text()) && faults.push(message.text()),
  );
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(`a dialog: ${dialog.message()}`));
  await page.route(
    ({ protocol, origin }) => !['file:', 'data:'].includes(protocol) && origin !== url.origin,
    (route) => {
      faults.push(`a request for ${route.request().url()}`);
      return route.abort();
    },
  );
  opened.push({ page, faults });
  await setAge(page, ageMin);
  await page.goto(url.href);
  if (hasMap) await untilDrawn(page);
  return page;
}

export function setAge(page, ageMin) {
  return page.clock.setFixedTime(T0_MS + 60_000 * ageMin);
}

export async function find(page, id) {
  await page.getByRole('searchbox').fill(id);
  await page.keyboard.press('Enter');
}

/** The numbers in the legend, by label. */
export async function legendOf(page) {
  const items = await page
    .locator('.legend li')
    .evaluateAll((all) =>
      all.map((item) => [...item.children].slice(1).map((part) => part.textContent)),
    );
  return Object.fromEntries(
    items.map(([label, count]) => [label, Number(count.replaceAll(',', ''))]),
  );
}

/** The colour of the nodes' canvas in its middle. */
export function colourInMiddle(page) {
  return page
    .locator('canvas.dots')
    .first()
    .evaluate((canvas) => {
      const [red, green, blue] = canvas
        .getContext('2d')
        .getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
      return `#${[red, green, blue].map((part) => part.toString(16).padStart(2, '0')).join('')}`;
    });
}

afterEach(async () => {
  const pages = opened.splice(0);
  for (const { page } of pages) await page.close();
  expect(pages.flatMap(({ faults }) => faults)).toEqual([]);
});

afterAll(() => browser?.close());
