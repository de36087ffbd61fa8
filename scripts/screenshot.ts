// Makes the README's picture: the demo's page.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CLI, runNode } from './bench/measure.js';
import { launchBrowser, untilDrawn } from './lib/browser.js';

const root = mkdtempSync(join(tmpdir(), 'draincast-screenshot-'));
const browser = await launchBrowser();
try {
  const path = runNode([CLI, 'demo', '--out', root]).stdout.trim().split('\n').at(-1)!.trim();
  const page = await browser.newPage({
    viewport: { width: 1360, height: 800 },
    deviceScaleFactor: 1.5,
    timezoneId: 'UTC',
    locale: 'en-GB',
  });
  // The demo's storm is long past, and its page would say so.
  await page.clock.setFixedTime('2024-06-18T15:02:00Z');
  await page.goto(pathToFileURL(path).href);
  await untilDrawn(page);
  await page.screenshot({ path: join(import.meta.dirname, '..', 'docs', 'report.png') });
} finally {
  await browser.close();
  rmSync(root, { recursive: true });
}
