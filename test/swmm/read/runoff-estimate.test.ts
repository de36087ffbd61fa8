import { expect, test } from 'vitest';
import { prepareNetwork } from '../../../src/model/prepare-network.js';
import { runoffAreaM2 } from '../../../src/network/graph.js';
import { fileWith } from '../../support/files.js';

const PIPE = [
  '[JUNCTIONS]\na 0 2\n[OUTFALLS]\nout -1 FREE\n[COORDINATES]\na 0 0\nout 100 50',
  '[CONDUITS]\np a out 100 0.013 0 0\n[XSECTIONS]\np CIRCULAR 1 0 0 0',
].join('\n');

test.each([
  ['', true],
  ['s gauge a 0 100 100 1 0', false],
])('with the subcatchments %j, runoff is estimated: %s', async (rows, isEstimated) => {
  const codes = [];
  const source = fileWith('m.inp', `${PIPE}\n[SUBCATCHMENTS]\n${rows}`);
  const { nodes } = await prepareNetwork(source, {}, (_, { code }) => codes.push(code));
  expect(codes.includes('runoffEstimated')).toBe(isEstimated);
  expect(nodes.some((node) => runoffAreaM2(node) > 0)).toBe(isEstimated);
});
