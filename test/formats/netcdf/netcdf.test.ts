import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withNetcdf } from '../../../src/formats/netcdf/open.js';
import { encodeNetcdf } from '../../../src/formats/netcdf/writer.js';
import { InputError } from '../../../src/index.js';
import { filesUnder, fileWith } from '../../support/files.js';
import { referenceData, runPython, testWith } from '../../support/needs.js';

function generate(kind, cdl) {
  const source = fileWith('f.cdl', `netcdf f { ${cdl} }`);
  execFileSync('ncgen', ['-k', kind, '-o', `${source}.nc`, source]);
  return `${source}.nc`;
}

const numbers = (file, name, slab) => [...file.readNumbers(file.variables.get(name), slab)];

describe.each(['classic', '64-bit offset', 'cdf5', 'netCDF-4'])('a %s file from ncgen', (kind) => {
  testWith('ncgen')('gives its values, slabs, names and attributes', async () => {
    const path = generate(
      kind,
      `dimensions: time = UNLIMITED; node = 3; width = 5;
       variables: double level(time, node); level:units = "m"; level:range = -1.5, 2.; short flag(time);
         byte sign(node); char id(node, width); int one;
       data: level = 1, 2, 3, 4, 5, 6; flag = -7, 8; sign = -1, 0, 1; id = "007", "é b ", ""; one = 42;`,
    );
    await withNetcdf(path, (file) => {
      expect(file.variables.get('level')).toMatchObject({
        dimensions: ['time', 'node'],
        shape: [2, 3],
      });
      expect(Object.fromEntries(file.variables.get('level').attributes)).toEqual({
        units: 'm',
        range: [-1.5, 2],
      });
      expect(numbers(file, 'level')).toEqual([1, 2, 3, 4, 5, 6]);
      expect(numbers(file, 'level', { start: [0, 1], count: [2, 2] })).toEqual([2, 3, 5, 6]);
      expect([numbers(file, 'flag'), numbers(file, 'sign'), numbers(file, 'one')]).toEqual([
        [-7, 8],
        [-1, 0, 1],
        [42],
      ]);
      expect(file.readStrings(file.variables.get('id'))).toEqual(['007', 'é b', '']);
    });
  });

  testWith('ncgen')('reads a lone record variable, which has no padding', async () => {
    const path = generate(
      kind,
      'dimensions: t = UNLIMITED; variables: short v(t); data: v = 1, 2, 3;',
    );
    expect(await withNetcdf(path, (file) => numbers(file, 'v'))).toEqual([1, 2, 3]);
  });

  testWith('ncgen')('is refused when it is cut short', async () => {
    const whole = readFileSync(
      generate(kind, 'dimensions: n = 4; variables: double v(n); data: v = 1, 2, 3, 4;'),
    );
    for (const length of [0, 3, 30, whole.length - 8]) {
      await expect(
        withNetcdf(fileWith('cut.nc', whole.subarray(0, length)), (file) => numbers(file, 'v')),
      ).rejects.toThrow(InputError);
    }
  });
});

testWith('data', 'netCDF4')("every real file's variables match Python's netCDF4", async () => {
  const folder = referenceData('dflowfm');
  const paths = filesUnder(folder)
    .filter((name) => name.endsWith('.nc'))
    .map((name) => join(folder, name));
  const script = `
import json, sys, netCDF4, numpy
def describe(path):
    file = netCDF4.Dataset(path); file.set_auto_maskandscale(False)
    return {name: [list(v.shape), float(numpy.nansum(numpy.arctan(v[...].astype('f8'))))] for name, v in file.variables.items() if v.dtype != str and v.dtype.kind in 'iuf' and v.shape}
print(json.dumps([describe(path) for path in sys.argv[1:]]))`;
  const expected = JSON.parse(runPython('netCDF4', script, ...paths));
  expect(paths.length).toBeGreaterThan(20);
  for (const [i, path] of paths.entries()) {
    await withNetcdf(path, (file) => {
      for (const [name, [shape, checksum]] of Object.entries(expected[i])) {
        expect(file.variables.get(name).shape, `${path} ${name}`).toEqual(shape);
        expect(
          numbers(file, name).reduce((total, value) => total + (Math.atan(value) || 0), 0),
          `${path} ${name}`,
        ).toBeCloseTo(checksum, 5);
      }
    });
  }
});

const DATASET = {
  dimensions: { n: 3 },
  attributes: { title: 'ours' },
  variables: [
    { name: 'id', type: 'char', dimensions: ['n'], values: ['a', 'é', '007'] },
    {
      name: 'v',
      type: 'float',
      dimensions: ['n'],
      values: [1.5, -2, 3],
      attributes: { code: 28992 },
    },
  ],
};

testWith('netCDF4')('Python reads what we write', () => {
  const script = `
import json, sys, netCDF4
f = netCDF4.Dataset(sys.argv[1])
print(json.dumps([f.title, [b''.join(row.compressed()).decode() for row in f['id'][:]], f['v'][:].tolist(), int(f['v'].code)]))`;
  expect(JSON.parse(runPython('netCDF4', script, fileWith('f.nc', encodeNetcdf(DATASET))))).toEqual(
    ['ours', ['a', 'é', '007'], [1.5, -2, 3], 28992],
  );
});

test('opening reads no data, so damage further on does not hinder it', async () => {
  const path = fileWith('f.nc', encodeNetcdf(DATASET).subarray(0, -4));
  await withNetcdf(path, (file) => {
    expect(file.readStrings(file.variables.get('id'))).toEqual(['a', 'é', '007']);
    expect(() => numbers(file, 'v')).toThrow("cut short in variable 'v'");
  });
});
