// What `watch` adds to a page to make it the latest.
import { escapeXml } from '../formats/markup/xml-text.js';
import { formatIso } from '../formats/text/dates.js';
import { documentHtml, POLICY_START } from './html.js';
import type { Live } from './shared/data.js';
import { ENGLISH } from './shared/words.js';

export type { Live };

/** `html` is a forecast's page, or undefined while no run has succeeded. */
export function livePage(html: string | undefined, live: Live): string {
  const { noForecast, noAllClear, runFailed } = ENGLISH;
  const page = html ?? documentHtml({ title: noForecast, summary: `${noForecast} ${noAllClear}` });
  const { failure } = live;
  const failed = failure && `${runFailed(formatIso(failure.t0Ms))} ${failure.message}`;
  const additions = [
    `<script type="application/json" id="live">${JSON.stringify(live).replaceAll('<', '\\u003c')}</script>`,
    failed ? `<noscript><p>${escapeXml(failed)}</p></noscript>` : '',
  ];
  // Only a live page may ask its own server for `latest.json`.
  return page
    .replace(POLICY_START, `${POLICY_START}connect-src 'self'; `)
    .replace('<body>', () => `<body>${additions.join('')}`);
}
