import type { Write } from '../../base/atomic.js';
import type { NodeColumn } from '../../engines/engine.js';
import { type Piece, printRows } from '../../formats/tables/print-rows.js';
import type { Model } from '../../model/model.js';
import type { Forecast } from '../forecast.js';

/** Points in WGS 84, or in the model's own coordinates where its projection is unknown. */
export function writeNodesGeoJson(write: Write, forecast: Forecast, columns: NodeColumn[]): void {
  const { ids } = forecast.model.table;
  const isLast = new Uint8Array(ids.length).fill(1, -1);
  write('{"type":"FeatureCollection","features":[\n');
  printRows(write, ids.length, [
    '{"type":"Feature","geometry":',
    ...pointPieces(forecast.model),
    ',"properties":{"node_id":"',
    {
      texts: /["\\\p{Cc}]/u.test(ids.join(''))
        ? ids.map((id) => JSON.stringify(id).slice(1, -1))
        : ids,
    },
    '"',
    ...columns.flatMap((column): Piece[] => [
      `,"${column.name}":`,
      'texts' in column
        ? { ...column, texts: column.texts.map((text) => JSON.stringify(text || null)) }
        : { ...column, missing: 'null' },
    ]),
    { texts: ['}},\n', '}}\n'], codes: isLast },
  ]);
  write(']}\n');
}

/** A point, or `null` for a node without a place. */
function pointPieces({ table, longitude, latitude }: Model): Piece[] {
  const decimals = longitude ? 7 : 3;
  const [xs, ys] = [(longitude ?? table.x).slice(), (latitude ?? table.y).slice()];
  const codes = new Uint8Array(xs.length);
  for (let row = 0; row < xs.length; row++) {
    if (Math.abs(xs[row]) + Math.abs(ys[row]) < 1e18) continue;
    codes[row] = 1;
    xs[row] = ys[row] = NaN;
  }
  return [
    { texts: ['{"type":"Point","coordinates":[', 'null'], codes },
    { numbers: xs, decimals },
    { texts: [',', ''], codes },
    { numbers: ys, decimals },
    { texts: [']}', ''], codes },
  ];
}
