import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { packageFile } from '../base/wasm.js';
import { escapeXml } from '../formats/markup/xml-text.js';
import type { PageData } from './shared/data.js';
import { describeForRecord } from './shared/headline.js';
import { noticeOf } from './shared/notices.js';
import { pack } from './shared/packing.js';
import { ENGLISH } from './shared/words.js';

export const POLICY_START = '<meta http-equiv="Content-Security-Policy" content="';

interface Content {
  title: string;
  /** For a reader without JavaScript. */
  summary: string;
  data?: PageData;
}

export function pageHtml(data: PageData): string {
  if (data.kind !== 'forecast') {
    const { name, headline, subline } = data;
    return documentHtml({ title: `${name}: ${headline}`, summary: `${headline} ${subline}`, data });
  }
  const { t0, headline, subline } = describeForRecord(data);
  const notices = data.cautions.map((caution) => `${noticeOf(caution, ENGLISH).title}.`);
  const topic = `${data.name}, ${ENGLISH.nowcastOf(t0)}`;
  return documentHtml({
    title: `${topic}: ${headline}`,
    summary: [`${topic}.`, headline, subline, `${ENGLISH.status[data.status]}.`, ...notices].join(
      ' ',
    ),
    data,
  });
}

/** One file with the page's code, style and data. Its policy lets it fetch nothing but map tiles. */
export function documentHtml({ title, summary, data }: Content): string {
  const [script, style] = ['js', 'css'].map((ending) =>
    readFileSync(packageFile('dist', `page.${ending}`), 'utf8'),
  );
  const hashOf = (text: string): string =>
    `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const network = data?.kind === 'comparison' ? data.before.network : data?.network;
  const tiles = network?.background ? new URL(network.background.url).origin : '';
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src data: ${tiles}`;
  const packed = data && gzipSync(pack(data)).toString('base64');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${POLICY_START}${escapeXml(policy)}">
<title>${escapeXml(title)}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript><p>${escapeXml(summary)}</p><p>The map needs JavaScript.</p></noscript>
${packed ? `<script type="application/octet-stream" id="data">${packed}</script>` : ''}
<script>${script}</script>
</body>
</html>
`;
}
