import { expect, test } from 'vitest';
import { metresPerUnit, normalizeCrs, transformer, WGS84 } from '../../src/gis/crs.js';
import { georeference } from '../../src/gis/georeference.js';
import { toLongitudeLatitude } from '../../src/gis/longitude-latitude.js';

test.each(['28992', 'epsg:28992', 'urn:ogc:def:crs:EPSG::28992'])(
  '%s is the Dutch grid',
  (text) => {
    expect(normalizeCrs(text)).toBe('EPSG:28992');
  },
);

test("the Dutch grid's origin is the church tower of Amersfoort", () => {
  expect(transformer('EPSG:28992', WGS84)([155_000, 463_000])).toEqual([
    expect.closeTo(5.38720621, 4),
    expect.closeTo(52.1551744, 4),
  ]);
});

test.each([1, 20_000, 900_000])(
  'many points over %i m land within a centimetre of the exact projection',
  (spanM) => {
    const x = Float64Array.from({ length: 400 }, (_, i) => 4e5 + (spanM * (i % 20)) / 19);
    const y = Float64Array.from(
      { length: 400 },
      (_, i) => 5.5e6 + (spanM * Math.floor(i / 20)) / 19,
    );
    const { longitude, latitude } = toLongitudeLatitude('EPSG:32631', { x, y });
    const exact = transformer('EPSG:32631', WGS84);
    x.forEach((_, i) =>
      expect(exact([x[i], y[i]])).toEqual([
        expect.closeTo(longitude[i], 7),
        expect.closeTo(latitude[i], 7),
      ]),
    );
  },
);

test('Web Mercator stretches the ground by the secant of the latitude', () => {
  expect(metresPerUnit('EPSG:3857', transformer(WGS84, 'EPSG:3857')([12, 60]))).toBeCloseTo(0.5, 2);
});

test('a network in degrees is moved to metres, and metres called degrees are refused', () => {
  const at = (x, y) => ({ nodes: [{ id: 'a', x, y }], links: [] });
  expect(georeference(at(3, 0), 'm', WGS84, () => {})).toMatchObject({
    crs: 'EPSG:32631',
    nodes: [{ x: expect.closeTo(5e5, 3) }],
  });
  expect(() => georeference(at(155_000, 463_000), 'm', WGS84, () => {})).toThrow(
    'is in degrees, but the coordinates are not',
  );
});
