import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportGraph } from '../../src/study/export/export.js';
import { NetworkModel } from '../../src/study/network-model.js';
import { folderWith } from '../support/files.js';
import { readStreet } from '../swmm/read/inp-models.js';

function operatedStreet() {
  const { network } = readStreet(
    {
      PUMPS: 'p a b lift',
      CURVES: 'lift PUMP3 1 0.2 5 0.1\ntide TIDAL 0 8 24 9',
      DWF: 'a FLOW 0.1 week',
      PATTERNS: 'week DAILY 2',
      CONTROLS: 'RULE r\nIF NODE a DEPTH > 1\nTHEN PUMP p STATUS = ON',
    },
    { JUNCTIONS: 'a 10 2 0.5\nb 9 2', OUTFALLS: 'out 8 TIDAL tide YES' },
  );
  return new NetworkModel(network);
}

test('a query reads an initial level, and passes over series and controls', () => {
  const model = operatedStreet();
  const { graph } = model.simplify({ keep: 0.1, keepNodes: 'initialLevel > 10' }).model;
  expect(graph.getEdgeAttribute('p', 'controls')).toHaveLength(1);
  expect(() => model.prune({ edges: 'controls > 0' })).toThrow(
    "No edge has the attribute 'controls'",
  );
});

test.each([
  ['geojson', 'layers', 'initial_level_m'],
  ['graphml', 'm.graphml', 'initialLevelM'],
])('%s has the plain values, and names what is nested and left out', (format, name, column) => {
  const warnings = [];
  const options = { format, out: join(folderWith(), name) };
  const paths = exportGraph(operatedStreet().graph, options, (text) => warnings.push(text));
  const text = paths.map((path) => readFileSync(path, 'utf8')).join();
  expect(text).toContain(column);
  expect(text).not.toMatch(/\[object|timesMs|shares|gauge/);
  for (const words of [/how it varies.*'out'/, /Control rules.*'p'/, /Pump curves.*'p'/])
    expect(warnings.join('\n')).toMatch(words);
});
