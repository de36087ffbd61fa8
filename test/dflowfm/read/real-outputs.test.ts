import { expect } from 'vitest';
import { referenceData, runPython, testWith } from '../../support/needs.js';
import { nodesOf, recordOf } from '../../support/records.js';

const output = (path) => referenceData(`dflowfm/outputs/${path}`);

/** Matches by coordinates alone, so it checks the matching by branch and offset as well. */
const ORACLE = `
import json, sys, netCDF4, numpy as np
net, out = map(netCDF4.Dataset, sys.argv[1:3])
name, over = sys.argv[3], float(sys.argv[4])
topology = net.get_variables_by_attributes(edge_geometry=lambda v: v is not None)[0]
x, y = (net[v][:] for v in topology.node_coordinates.split())
ids = net[getattr(topology, 'node_id', None) or topology.node_ids][:]
axes = 'station_%s_coordinate' if name == 'waterlevel' else 'mesh1d_node_%s'
gap = np.hypot(x[:, None] - out[axes % 'x'][:], y[:, None] - out[axes % 'y'][:])
found = (gap.min(1) < 1) & (gap.argmin(0)[gap.argmin(1)] == np.arange(len(x)))
wet = np.atleast_2d(out[name][:].filled(-999))[:, gap.argmin(1)] > over + 1e-6
times = out['time'][:] if out[name].ndim == 2 else None
print(json.dumps(dict(
  ids=[i.strip() for i in netCDF4.chartostring(ids)], x=x.tolist(), y=y.tolist(),
  flooded=np.where(found, wet.any(0), -1).tolist(),
  minutes=[(times[w.argmax()] - times[0]) / 60 if f and w.any() and times is not None else None
           for f, w in zip(found, wet.T)])))
`;

const ZWOLLE = 'zwolle-1d/FlowFM_map.nc';
const DELLEN = 'dellen/Flow1D_map.nc';
const WOERDEN = '../models/korte-woerden/dflowfm/FlowFM_net.nc';

testWith('data', 'netCDF4').each([
  [ZWOLLE, ZWOLLE, 'mesh1d_waterdepth_on_ground', {}, NaN],
  [ZWOLLE, ZWOLLE, 'mesh1d_waterdepth_on_ground', { minDepthM: 1.5 }, NaN],
  [DELLEN, DELLEN, 'mesh1d_waterdepth_on_ground', {}, NaN],
  [DELLEN, DELLEN, 'mesh1d_volume_on_ground', { minVolumeM3: 50 }, NaN],
  ['dellen/Flow1D_his.nc', DELLEN, 'waterlevel', {}, -1.5],
  ['zwolle-1d2d/FlowFM_fou.nc', ZWOLLE, 'mesh1d_fourier001_max', { minDepthM: 0.2 }, 1],
  ['woerden-1d2d/ResultFile.nc', WOERDEN, 'mesh1d_s1', {}, 2.2],
])('%s agrees with netCDF4 (%#)', async (path, net, variable, threshold, streetLevelM) => {
  const over = (streetLevelM || 0) + (threshold.minDepthM ?? threshold.minVolumeM3 ?? 0);
  const { ids, x, y, flooded, minutes } = JSON.parse(
    runPython('netCDF4', ORACLE, output(net), output(path), variable, String(over)),
  );
  const nodes = {
    ...nodesOf(
      ids,
      ids.map(() => streetLevelM),
    ),
    x: Float64Array.from(x),
    y: Float64Array.from(y),
  };
  expect(flooded).toEqual(expect.arrayContaining([0, 1]));
  expect(await recordOf(output(path), nodes, threshold)).toMatchObject({
    flooded,
    minutes: minutes.map((minute) => Math.fround(minute ?? NaN)),
  });
});

testWith('data')('a netCDF-4 map reads as its classic original does', async () => {
  const nodes = nodesOf(['Node_Southwest', 'Node_Northeast'], [-100, 100]);
  for (const path of ['tiny-1d/dflow1d_map.nc', 'converted-netcdf4/tiny-1d_map.nc'])
    expect(await recordOf(output(path), nodes)).toMatchObject({
      flooded: [1, 0],
      minutes: [0, NaN],
    });
});

testWith('data').each([
  ['zwolle-1d/FlowFM_his.nc', 'has no water levels at its stations'],
  ['converted-netcdf4/zwolle-1d_his.nc', 'has no water levels at its stations'],
  ['one-branch/FlowFM_clm.nc', 'a class map holds classes'],
  ['rectangle-2d/FlowFM_map.nc', 'has neither a 1D mesh nor observation stations'],
])('%s is refused', async (path, cause) => {
  await expect(recordOf(output(path), nodesOf(['a']))).rejects.toThrow(`${path}: ${cause}`);
});
