import type { Live, PageData } from '../shared/data.js';
import { unpack } from '../shared/packing.js';
import { banner } from './banner.js';
import { comparisonPage } from './comparison.js';
import { type Child, h, setChildren } from './dom.js';
import { evaluationPage } from './evaluation.js';
import { showForecast } from './forecast/page.js';
import { say, speakReadersLanguage } from './language.js';
import { readLive } from './refresh.js';

async function readData(base64: string): Promise<PageData> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  return unpack(await new Response(stream).arrayBuffer());
}

/** It refreshes itself too, since the next page may have a map. */
function withoutMap(live: Live | undefined, headline: string, text: string): Child {
  return [
    banner(live).element,
    h('header', {}, h('div', {}, h('h1', {}, headline), h('p', {}, text))),
  ];
}

async function show(root: HTMLElement, live?: Live): Promise<void> {
  const packed = document.getElementById('data');
  const data = packed && (await readData(packed.textContent));
  if (data?.kind === 'evaluation') return setChildren(root, evaluationPage(data));
  if (data?.kind === 'comparison') return setChildren(root, comparisonPage(data));
  speakReadersLanguage();
  if (data) showForecast(root, data, live);
  else setChildren(root, withoutMap(live, say.noForecast, say.noAllClear));
}

const root = document.body.appendChild(h('div'));
const live = readLive();
show(root, live).catch((error: unknown) => {
  console.error(error);
  const reason = 'The map cannot be shown: the file is damaged, or this browser is too old.';
  setChildren(root, withoutMap(live, document.title, reason));
});
