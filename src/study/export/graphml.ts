import { escapeXml } from '../../formats/markup/xml-text.js';
import { elementsOf } from '../../network/topology.js';
import type { NetworkGraph } from '../../network/types.js';
import type { Value } from '../operations/attributes.js';
import { linkRow, nodeRow } from './flat-graph.js';

type Row = Record<string, Value>;

const TYPES: Record<string, string> = { number: 'double', boolean: 'boolean', string: 'string' };

export function graphMl(graph: NetworkGraph): string {
  const crs = graph.getAttribute('crs');
  const whole = table('graph', [crs === undefined ? {} : { crs }]);
  const elements = elementsOf(graph);
  const nodes = table('node', elements.nodes.map(nodeRow));
  const edges = table('edge', elements.links.map(linkRow));
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ...[whole, nodes, edges].flatMap(({ keys }) => keys),
    `<graph edgedefault="directed">${whole.data[0]}`,
    ...graph.nodes().map((id, i) => `<node id="${escapeXml(id)}">${nodes.data[i]}</node>`),
    ...graph.edges().map((id, i) => {
      const [source, target] = graph.extremities(id).map(escapeXml);
      return `<edge id="${escapeXml(id)}" source="${source}" target="${target}">${edges.data[i]}</edge>`;
    }),
    '</graph>',
    '</graphml>\n',
  ].join('\n');
}

/** The declarations of the columns, and each row's elements. A column of mixed types is text. */
function table(owner: string, rows: Row[]): { keys: string[]; data: string[] } {
  const columns = new Map<string, { key: string; type: string }>();
  const data = rows.map((row) => {
    let elements = '';
    for (const name in row) {
      if (name === 'id') continue;
      const [value, type] = [row[name], TYPES[typeof row[name]]];
      const column = columns.get(name) ?? { key: `${owner[0]}${columns.size}`, type };
      columns.set(name, column.type === type ? column : { ...column, type: 'string' });
      elements += `<data key="${column.key}">${typeof value === 'string' ? escapeXml(value) : value}</data>`;
    }
    return elements;
  });
  const keys = [...columns].map(
    ([name, { key, type }]) =>
      `<key id="${key}" for="${owner}" attr.name="${escapeXml(name)}" attr.type="${type}"/>`,
  );
  return { keys, data };
}
