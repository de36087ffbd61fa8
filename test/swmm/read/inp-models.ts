import { readSwmm } from '../../../src/swmm/read/read.js';
import { fileWith } from '../../support/files.js';

/** Two manholes and an outfall, 100 m apart. */
const STREET = {
  OPTIONS: 'FLOW_UNITS CMS',
  JUNCTIONS: 'a 10 2\nb 9 2',
  OUTFALLS: 'out 8 FREE',
  CONDUITS: 'ab a b 100 0.013 0 0\nlast b out 100 0.013 0 0',
  XSECTIONS: 'ab CIRCULAR 0.5 0 0 0\nlast CIRCULAR 0.5 0 0 0',
  COORDINATES: 'a 0 0\nb 100 0\nout 200 0',
};

/** Reads the street, with the sections `replaced`, and the lines `added` to its sections. */
export function readStreet(added = {}, replaced = {}, options = {}) {
  const base = { ...STREET, ...replaced };
  const text = Object.keys({ ...base, ...added })
    .map((name) => [`[${name}]`, base[name], added[name]].filter(Boolean).join('\n'))
    .join('\n');
  return readInp(fileWith('m.inp', text), options);
}

export function readInp(path, options = {}) {
  const warnings = [];
  const { read, notNeeded, ...network } = readSwmm(
    path,
    (message) => warnings.push(message),
    options,
  );
  return {
    network,
    read,
    notNeeded,
    warnings,
    node: (id) => network.nodes.find((node) => node.id === id),
    link: (id) => network.links.find((link) => link.id === id),
  };
}
