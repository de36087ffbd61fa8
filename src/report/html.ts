import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { packageFile } from '../base/wasm.js';
import { escapeXml } from '../formats/markup/xml-text.js';
import type { PageData } from './shared/data.js';
import { pack } from './shared/packing.js';

/** One file with the page's code, style and data. Its policy lets it fetch nothing but map tiles. */
export function pageHtml(data: PageData): string {
  const [script, style] = ['js', 'css'].map((ending) =>
    readFileSync(packageFile('dist', `page.${ending}`), 'utf8'),
  );
  const hashOf = (text: string): string =>
    `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const { background } = data.kind === 'comparison' ? data.before.network : data.network;
  const tiles = background ? new URL(background.url).origin : '';
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src data: ${tiles}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${escapeXml(policy)}">
<title>${escapeXml(`${data.name}: ${data.headline}`)}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript><p>${escapeXml(`${data.headline} ${data.subline}`)}</p><p>The map needs JavaScript.</p></noscript>
<script type="application/octet-stream" id="data">${gzipSync(pack(data)).toString('base64')}</script>
<script>${script}</script>
</body>
</html>
`;
}
