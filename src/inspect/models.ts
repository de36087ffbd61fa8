// Summaries of the files of sewer models and their results.
import { Faults } from '../base/errors.js';
import { highest, lowest, sum } from '../base/numbers.js';
import { readDimr } from '../dflowfm/read/dimr.js';
import { observationKindOf } from '../dflowfm/read/observations/ini.js';
import { readPointFile } from '../dflowfm/read/point-file.js';
import { readUgridNetwork } from '../dflowfm/read/ugrid.js';
import { readIni } from '../formats/deltares/ini.js';
import { readCurvilinearGrid } from '../formats/deltares/meteo-grid.js';
import { readMeteo } from '../formats/deltares/meteo.js';
import {
  type NetcdfFile,
  type NetcdfVariable,
  numberAttribute,
  textAttribute,
} from '../formats/netcdf/types.js';
import { findNetcdfSeries } from '../formats/series/netcdf.js';
import { readText } from '../formats/text/files.js';
import { InpFile } from '../swmm/read/inp-file.js';
import { SwmmReport } from '../swmm/read/report-tables.js';
import { inspectObservationFile } from './dflowfm-files.js';
import { countsOf, describeTimes, type FileSummary, statisticsOf } from './summary.js';

/** An `.mdu`, `.ini`, `.ext` or `.bc`. */
export function inspectIni(path: string): FileSummary {
  const document = readIni(path);
  if (observationKindOf(document)) return inspectObservationFile(path);
  const { preamble, sections } = document;
  const entries = [...preamble, ...sections.flatMap((section) => section.entries)];
  const valuesOf = (key: RegExp): [string, string][] =>
    entries.flatMap((entry): [string, string][] =>
      entry.kind === 'property' && entry.value && key.test(entry.key)
        ? [[entry.key, entry.value]]
        : [],
    );
  const isMdu = /\.mdu$/i.test(path);
  return {
    kind: isMdu ? 'dflowfm-mdu' : 'dflowfm-ini',
    ...Object.fromEntries(valuesOf(/^(fileType|fileVersion)$/i)),
    ...(isMdu && Object.fromEntries(valuesOf(/^(refDate|tUnit|tStart|tStop)$|File(New)?$/i))),
    sections: countsOf(
      'name',
      sections.map(({ name }) => name),
    ),
    types: countsOf('type', isMdu ? [] : valuesOf(/^(type|quantity)$/i).map(([, value]) => value)),
  };
}

export function inspectDimr(path: string): FileSummary {
  const { mduPath, fnmPath, lateralByCatchment } = readDimr(path);
  return {
    kind: 'dimr-config',
    flowModel: mduPath,
    runoffModel: fnmPath,
    coupledCatchments: lateralByCatchment.size,
  };
}

const isMesh = ({ attributes }: NetcdfVariable): boolean => attributes.has('topology_dimension');

export const isMeshFile = (file: NetcdfFile): boolean => [...file.variables.values()].some(isMesh);

/** A net, map, fou or restart file. Its values can be gigabytes, and are not read. */
export function inspectMeshFile(file: NetcdfFile): FileSummary {
  const variables = [...file.variables.values()];
  const sizes = new Map(
    variables.flatMap(({ dimensions, shape }) => dimensions.map((name, i) => [name, shape[i]])),
  );
  const meshes = variables.filter(isMesh).map((mesh) => {
    const [nodes, edges, faces] = ['node', 'edge', 'face'].map((part) =>
      sizes.get(textAttribute(mesh, `${part}_dimension`) ?? ''),
    );
    const dimension = numberAttribute(mesh, 'topology_dimension');
    return { name: mesh.name, dimension, nodes, edges, faces };
  });
  const faults = new Faults();
  const network = variables.some(({ attributes }) => attributes.has('edge_geometry'))
    ? faults.attempt(() => readUgridNetwork(file, faults))
    : undefined;
  const series = findNetcdfSeries(file);
  return {
    kind: 'dflowfm-mesh',
    source: textAttribute(file, 'source'),
    ...(series.length > 0 && describeTimes(series[0].timesMs)),
    crs: network?.crs,
    branchLengthM: network && sum(network.links.map(({ lengthM }) => lengthM)),
    meshes,
    variables: series.map(({ name, units }) => ({ name, units })),
  };
}

export function inspectPointFile(path: string): FileSummary {
  const values = readPointFile(path);
  const { valid, min, max } = statisticsOf([values]);
  return { kind: 'dflowfm-boundary-values', values: valid, min, max };
}

export function inspectMeteo(path: string): FileSummary {
  const { header, timesMs, values, columnCount, rowCount } = readMeteo(path);
  return {
    kind: 'meteo-grid',
    ...describeTimes(timesMs),
    columns: columnCount,
    rows: rowCount,
    header: Object.fromEntries(header),
    ...statisticsOf(values, [timesMs.length, columnCount * rowCount]),
  };
}

export function inspectCurvilinearGrid(path: string): FileSummary {
  const { columnCount, rowCount, x, y } = readCurvilinearGrid(path);
  return {
    kind: 'curvilinear-grid',
    columns: columnCount,
    rows: rowCount,
    x: [lowest(x), highest(x)],
    y: [lowest(y), highest(y)],
  };
}

/** The files of the rainfall-runoff module, whose records open with a tag in capitals. */
export function inspectRunoffFile(path: string): FileSummary {
  const text = readText(path);
  if (/\.fnm$/i.test(path))
    return {
      kind: 'runoff-file-list',
      files: Array.from(text.matchAll(/^[ \t]*'([^'\n]+)'/gm), ([, name]) => name),
    };
  return {
    kind: 'runoff-records',
    records: countsOf('tag', text.match(/^[A-Z][A-Z\d_]{2,3}(?=\s)/gm) ?? []),
  };
}

export function inspectSwmmInput(path: string): FileSummary {
  const file = new InpFile(path);
  const option = (name: string): string | undefined => file.option(name)?.fields[1];
  return {
    kind: 'swmm-input',
    flowUnits: option('FLOW_UNITS'),
    flowRouting: option('FLOW_ROUTING'),
    sections: file.sectionSizes(),
  };
}

export function inspectSwmmReport(path: string): FileSummary {
  const report = new SwmmReport(path);
  const [nodes, floodedNodes] = ['Node Depth Summary', 'Node Flooding Summary'].map(
    (title) => report.table(title)?.rows.length,
  );
  return { kind: 'swmm-report', flowUnits: report.option('Flow Units'), nodes, floodedNodes };
}
