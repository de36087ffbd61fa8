import { join } from 'node:path';
import { readFlowFm } from '../../../src/dflowfm/read/read.js';
import { edit, writeFiles } from '../../support/files.js';
import { flowFmFolder, street } from '../../support/networks.js';

export const block = (name, keys) => `[${name}]\n${keys.replaceAll(', ', '\n')}\n`;

/** The three-manhole street. `mduKeys` overrule its own, and `dimr` is added to its DIMR file. */
export function streetModel(files = {}, mduKeys = '', dimr = '') {
  const folder = flowFmFolder(street());
  const keys = `${mduKeys}, refDate=20240301`.replaceAll(', ', '\n');
  edit(join(folder, 'dflowfm/m.mdu'), (text) => text.replace('[Geometry]', `[Geometry]\n${keys}`));
  edit(join(folder, 'dimr_config.xml'), (text) =>
    text.replace('</dimrConfig>', `${dimr}</dimrConfig>`),
  );
  writeFiles(join(folder, 'dflowfm'), files);
  return folder;
}

export async function readModel(folder) {
  const warnings = [];
  const network = await readFlowFm(join(folder, 'dimr_config.xml'), (message, about) =>
    warnings.push({ ...about, message }),
  );
  const node = (id) => network.nodes.find((own) => own.id === id);
  return { network, warnings, node, link: network.links.find(({ id }) => id === 'a-b') };
}

/** The street with more files in its runoff model, whose node `c` drains to manhole `a`. */
export function runoffModel(files) {
  const folder = streetModel();
  writeFiles(join(folder, 'rr'), { '3b_link.tp': "BRCH id '1' bn 'c' en 'a' brch", ...files });
  return folder;
}
