// What `watch` adds to a page to make it the latest.

export interface Live {
  /** Changes whenever the page does. `latest.json` has it too. */
  revision: string;
  refreshS: number;
  /** The page has gone stale once its T0 is older than this. */
  staleMin: number;
  /** A later run that failed. */
  failure?: { t0Ms: number; message: string };
}

/** `html` is a forecast's page, or undefined while no run has succeeded. */
export function livePage(html: string | undefined, live: Live): string {
  const data = JSON.stringify(live).replaceAll('<', '\\u003c');
  const element = `<script type="application/json" id="live">${data}</script>`;
  return (html ?? '<!doctype html><body></body>').replace('<body>', () => `<body>${element}`);
}
