import { type Browser, chromium, type Page } from 'playwright-core';
import { CHROMIUM } from './chromium.js';

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: CHROMIUM });
}

/** Waits for the map, and gives the milliseconds from the start of loading until it was on the screen. */
export async function untilDrawn(page: Page): Promise<number> {
  // A canvas gets its width when it is first drawn.
  await page.waitForSelector('canvas.dots[width]', { state: 'attached' });
  return untilPainted(page);
}

export function untilPainted(page: Page): Promise<number> {
  return page.evaluate(
    'new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now()))))',
  );
}
