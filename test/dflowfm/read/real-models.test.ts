import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { Faults } from '../../../src/base/errors.js';
import { sum } from '../../../src/base/numbers.js';
import { Definitions } from '../../../src/dflowfm/read/definitions.js';
import { Forcings } from '../../../src/dflowfm/read/forcings.js';
import { ModelFiles } from '../../../src/dflowfm/read/model-files.js';
import { readFlowFm } from '../../../src/dflowfm/read/read.js';
import { Roughness } from '../../../src/dflowfm/read/roughness.js';
import { readCatchments } from '../../../src/dflowfm/read/runoff.js';
import { placeStructures } from '../../../src/dflowfm/read/structures.js';
import { readBui } from '../../../src/formats/deltares/bui.js';
import { build } from '../../../src/index.js';
import { drawnLine, polylineLength } from '../../../src/network/geometry.js';
import { copyOf, folderWith, readJsonFile, writeFiles } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import { loadNetwork } from '../../support/networks.js';

const expectedFor = (name) => readJsonFile(referenceData('dflowfm/expected.json')).models[name];
const modelPath = (path) => referenceData(`dflowfm/${path}`);
const filesOf = (mdu) => new ModelFiles(modelPath(mdu), () => {});

function countBy(items, key) {
  const counts = {};
  for (const item of items)
    counts[key(item).toLowerCase()] = (counts[key(item).toLowerCase()] ?? 0) + 1;
  return counts;
}

function expectDefinitionsAndFriction(expected) {
  const files = filesOf(expected.mdu);
  const roughness = new Roughness(files);
  expect(countBy([...new Definitions(files, roughness).byId.values()], ({ type }) => type)).toEqual(
    expected.crossSectionDefinitionsByType,
  );
  for (const [id, [law, value]] of Object.entries(expected.globalFriction))
    expect(roughness.at(id, '', 0)).toEqual({ law, value });
  files.faults.throwIfAny();
}

describe.each(['korte-woerden', 'moergestels-broek', 'steady-state', 'piave', 'zwolle-1d'])(
  '%s',
  (name) => {
    testWith('data')('builds with the expected counts and sums', async () => {
      const expected = expectedFor(name);
      const root = folderWith();
      const { summary, warnings } = await build(modelPath(`models/${name}/dimr_config.xml`), root);
      const { crs, nodes, links } = loadNetwork(root);

      expect([summary.nodes, summary.links]).toEqual([expected.networkNodes, expected.branches]);
      expect(summary.totalLengthM).toBeCloseTo(expected.totalBranchLength, 2);
      const nodeOf = (id) => nodes.find((node) => node.id === id);
      expect(
        sum(
          links.map((link) => polylineLength(drawnLine(link, nodeOf(link.from), nodeOf(link.to)))),
        ),
      ).toBeCloseTo(expected.totalGeometryLength, 2);
      expect(crs).toBe(expected.epsg ? `EPSG:${expected.epsg}` : undefined);
      const { length, ...firstBranch } = expected.firstBranch;
      expect(links[0]).toMatchObject({ ...firstBranch, lengthM: expect.closeTo(length, 5) });
      expect(nodes[0]).toMatchObject({
        id: expected.firstNode.id,
        x: expect.closeTo(expected.firstNode.x, 5),
      });

      const chambers = nodes.flatMap((node) => node.chambers ?? []);
      expect(chambers).toHaveLength(expected.storageNodes);
      const sums = {
        sumArea: (c) => c.areasM2[0],
        sumStreetStorageArea: (c) => c.streetAreaM2,
        sumBedLevel: (c) => c.levelsM[0],
        sumStreetLevel: (c) => c.levelsM[1],
      };
      for (const [key, value] of Object.entries(sums))
        expect(sum(chambers.map(value)), key).toBeCloseTo(expected.storage?.[key] ?? 0, 3);

      const structures = { ...expected.structuresByType, compound: undefined };
      expect(
        countBy(
          links.flatMap((link) => link.structures ?? []),
          ({ type }) => type,
        ),
      ).toEqual(structures);
      const sections = links
        .flatMap((link) => link.sections ?? [])
        .filter((section) => !section.isBorrowed);
      expect(sections).toHaveLength(expected.crossSectionLocations);
      expect(sum(sections.map(({ shiftM }) => shiftM))).toBeCloseTo(expected.sumShift, 3);

      const { dischargebnd = 0 } = expected.boundariesByQuantity;
      expect(summary.outfalls).toBe(expected.boundaries - dischargebnd);
      const inflows = nodes.flatMap((node) => node.inflows ?? []);
      expect(inflows).toHaveLength(expected.laterals + dischargebnd);
      expect(inflows.filter((inflow) => inflow.dischargeM3PerS === undefined)).toHaveLength(
        expected.realtimeLaterals,
      );

      const runoff = ['nwrw', 'pave', 'unpv'].flatMap((kind) => expected.rr?.[kind] ?? []);
      // The reference counts pass over its eight open-water nodes of 125,000 m².
      if (name === 'moergestels-broek') runoff.push({ records: 8, areaM2: 1e6 });
      expect(warnings.some((warning) => warning.includes('Voronoi'))).toBe(runoff.length === 0);
      if (runoff.length === 0) return expect(summary.runoffAreaM2).toBeGreaterThan(0);
      expect(summary.runoffAreaM2).toBeCloseTo(sum(runoff.map(({ areaM2 }) => areaM2)), 2);
      expect(nodes.flatMap((node) => node.catchments ?? [])).toHaveLength(
        sum(runoff.map(({ records }) => records)),
      );
    });

    testWith('data')('has the expected definitions and friction', () =>
      expectDefinitionsAndFriction(expectedFor(name)),
    );

    testWith('data')('reads the same from its .mdu as from its dimr_config.xml', async () => {
      const paths = [expectedFor(name).mdu, `models/${name}/dimr_config.xml`];
      const [fromMdu, fromDimr] = await Promise.all(
        paths.map((path) => readFlowFm(modelPath(path), () => {})),
      );
      expect(JSON.stringify(fromMdu)).toBe(JSON.stringify(fromDimr));
    });
  },
);

testWith('data').each([
  ['korte-woerden', 'models/korte-woerden/rr/DEFAULT.BUI'],
  ['moergestels-broek', 'models/moergestels-broek/rr/DEFAULT.BUI'],
  ['eindhoven-parts', 'eindhoven-parts/rr/default.bui'],
])('the rain of %s has the expected total', (name, path) => {
  const expected = expectedFor(name).rr.bui;
  const {
    stations,
    stepS,
    events: [{ depthsMm }],
  } = readBui(modelPath(path));
  expect([stations.length, stations[0], stepS, depthsMm.length]).toEqual([
    expected.stations,
    expected.firstStation,
    expected.stepSeconds,
    expected.rows,
  ]);
  expect(sum(depthsMm.map(([first]) => first))).toBeCloseTo(expected.firstStationTotalMm, 6);
});

describe('the parts of Eindhoven', () => {
  testWith('data')('have the expected definitions and friction', () =>
    expectDefinitionsAndFriction(expectedFor('eindhoven-parts')),
  );

  testWith('data')('have the expected structures', () => {
    const files = filesOf('eindhoven-parts/dflowfm/FlowFM.mdu.withstructures');
    const link = { lengthM: 1 };
    placeStructures({
      files,
      locator: { nodes: new Map(), onBranch: () => ({ link, chainageM: 0 }) },
      forcings: new Forcings(files),
    });
    files.faults.throwIfAny();
    expect(countBy(link.structures, ({ type }) => type)).toEqual({
      ...expectedFor('eindhoven-parts').structuresIniByType,
      compound: undefined,
    });
  });

  testWith('data')('have the expected runoff areas', () => {
    const folder = writeFiles(copyOf(modelPath('eindhoven-parts/rr')), {
      'list.fnm': `${"''\n".repeat(9)}pluvius.3b\npluvius.alg\n`,
    });
    const faults = new Faults();
    const catchments = readCatchments(join(folder, 'list.fnm'), faults).map(
      ({ catchment }) => catchment,
    );
    faults.throwIfAny();
    const { records, areaM2 } = expectedFor('eindhoven-parts').rr.nwrw;
    expect(catchments).toHaveLength(records);
    expect(catchments.map(({ id }) => id)).toContain('0D05256');
    expect(
      sum(catchments.flatMap(({ surfaces }) => surfaces.map((surface) => surface.areaM2))),
    ).toBeCloseTo(areaM2, 2);
  });

  testWith('data')('have no fault but their three absent files', async () => {
    const { faults } = await build(
      modelPath(expectedFor('eindhoven-parts').mdu),
      folderWith(),
    ).catch((error) => error);
    expect(faults.map((fault) => /FlowFM\.mdu:\d+: .* names '(.*?)'/.exec(fault)[1])).toEqual([
      'FlowFM_net.nc',
      'crsloc.ini',
      'nodeFile.ini',
    ]);
  });
});
