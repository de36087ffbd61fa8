// A GeoTIFF of rain. The format has no place for a time or a unit, so producers use GDAL's metadata.
import { basename } from 'node:path';
import { inputError, quoted } from '../../base/errors.js';
import { MS_PER_UNIT, parseStamp } from '../text/dates.js';
import { gridOfTiff } from '../tiff/georeference.js';
import { pixelTypeOf, readPixels } from '../tiff/pixels.js';
import { TiffTags } from '../tiff/tags.js';
import { checkedCoding, decode } from './coding.js';
import type { StoredFrame } from './types.js';

const ITEM = /<Item name="([^"<>]*)"([^<>]*)>([^<]*)<\/Item>/g;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"' };
const TIME_IN_NAME =
  /(?<!\d)((?:19|20)\d\d)[-_]?(\d\d)[-_]?(\d\d)[-_T ]?(\d\d)[-_:]?(\d\d)(?:[-_:]?00)?(?!\d)/g;

/** By name, in lower case and letters only. */
type Items = Map<string, { text: string; unit?: string }>;

export function readGeoTiff(path: string, bytes: Buffer): StoredFrame[] {
  const tags = new TiffTags(path, bytes);
  const items = readItems(tags.text('gdalMetadata'));
  const text = (...names: string[]): string | undefined =>
    names.map((name) => items.get(name)?.text).find(Boolean);
  const number = (...names: string[]): number | undefined => {
    const found = text(...names);
    return found === undefined ? undefined : Number(found);
  };
  const noData = [parseFloat(tags.text('gdalNoData')), number('nodata')];
  const coding = checkedCoding(path, {
    gain: number('gain', 'scale', 'scalefactor') ?? 1,
    offset: number('offset', 'addoffset') ?? 0,
    noData,
    noEcho: number('undetect'),
  });
  const isSingle = pixelTypeOf(tags) === 'float';
  // GDAL leaves out a tile that is all no data, or all 0 in a file without such a value.
  const absent = tags.text('gdalNoData') === '' ? 0 : NaN;
  const period = items.get('accumulationtime');
  const periodMs = Number(period?.text) * MS_PER_UNIT[period?.unit?.[0] ?? ''];
  return [
    {
      path,
      format: 'GeoTIFF',
      quantity: text('quantity', 'description') ?? 'band 1',
      units: items.get('quantity')?.unit ?? text('unittype', 'units', 'unit', 'gribunit'),
      grid: gridOfTiff(tags),
      timeMs: timeOf(
        tags,
        text('observationtime', 'validtime', 'endtime', 'time', 'datetime', 'timestamp'),
      ),
      periodS: periodMs > 0 ? periodMs / 1000 : undefined,
      read: (window) => decode(readPixels(tags, window, absent), coding, isSingle),
    },
  ];
}

/** FMI's items stand inside another item, escaped twice. */
function readItems(xml: string): Items {
  const unescaped = (text: string): string =>
    text.replace(/&(amp|lt|gt|quot);/g, (_, name: string) => ENTITIES[name]);
  const items: Items = new Map();
  for (const [, name, attributes, text] of unescaped(unescaped(xml)).matchAll(ITEM)) {
    const unit = /\bunits?="([^"]*)"/.exec(attributes)?.[1];
    items.set(name.toLowerCase().replace(/[^a-z]/g, ''), { text: text.trim(), unit });
  }
  return items;
}

/** TIFF's own date comes last, since it often tells when the file was written. */
function timeOf(tags: TiffTags, stated?: string): number {
  const { path } = tags;
  const named = [...basename(path.split('#').at(-1)!).matchAll(TIME_IN_NAME)].map((parts) =>
    parts.slice(1).join(''),
  );
  if (stated === undefined && new Set(named).size > 1)
    throw inputError(path).ambiguous('its name has several times; keep only that of the picture');
  const text = stated ?? named.at(0) ?? tags.text('dateTime').replace(/^(\d+):(\d+):/, '$1-$2-');
  const timeMs = /^\d{4}(\d{8}|-.*:)/.test(text) ? parseStamp(text) : NaN;
  if (!Number.isNaN(timeMs)) return timeMs;
  throw inputError(path).badTime(
    `${text === '' ? 'states no time' : `its time ${quoted(text)} is not valid`}; put the time in UTC in its name, as in rain_202406181500.tif`,
  );
}
