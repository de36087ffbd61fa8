import { inputError } from '../../base/errors.js';
import type { Storage } from '../../engines/engine.js';
import { type EngineColumns, ENGINES, METHODS } from '../../engines/methods.js';
import type { ClassicFile } from '../../formats/netcdf/classic-reader.js';
import type { VariableToWrite } from '../../formats/netcdf/description.js';
import type { NodeTable } from '../../network/node-table.js';
import type { NodeExtras } from '../model.js';
import { encodeSealed } from './data-file.js';

type Columns = NodeTable & NodeExtras;

const TABLE_COLUMNS: Record<keyof NodeTable, Storage> = {
  ids: ['node_id', 'char'],
  x: ['x', 'double', 'm'],
  y: ['y', 'double', 'm'],
  downstream: ['downstream', 'int'],
  outfall: ['outfall', 'int'],
  order: ['routing_order', 'int'],
  status: ['status', 'int'],
  runoffAreaM2: ['runoff_area', 'double', 'm2'],
  runoffCoefficient: ['runoff_coefficient', 'double', '1'],
  surfaceSlope: ['surface_slope', 'double', '1'],
  upstreamAreaM2: ['upstream_area', 'double', 'm2'],
  concentrationTimeMin: ['concentration_time', 'double', 'min'],
  capacityM3PerS: ['capacity', 'double', 'm3 s-1'],
  depthM: ['depth', 'double', 'm'],
};

const EXTRA_COLUMNS: Record<Exclude<keyof NodeExtras, keyof EngineColumns>, Storage> = {
  rainZones: ['rain_zone', 'char'],
  placeNames: ['place', 'char'],
  longitude: ['longitude', 'double', 'degrees_east'],
  latitude: ['latitude', 'double', 'degrees_north'],
  streetLevelM: ['street_level', 'double', 'm'],
  criticalBurstMmPerH: ['critical_burst', 'double', 'mm h-1'],
  criticalSoakMmPerH: ['critical_soak', 'double', 'mm h-1'],
  ...Object.fromEntries(METHODS.flatMap((method) => Object.entries(ENGINES[method].columns))),
};

/** The compiled network as netCDF, which loads at the speed of the disk and opens in any tool. */
export function encodeNodeFile(table: NodeTable, extras: NodeExtras): Buffer {
  const columns: Columns = { ...extras, ...table };
  const variables = Object.entries({ ...TABLE_COLUMNS, ...EXTRA_COLUMNS }).flatMap(
    ([key, [name, type, units]]) => {
      const values = columns[key as keyof Columns];
      return values
        ? [{ name, type, dimensions: ['node'], attributes: { units }, values } as VariableToWrite]
        : [];
    },
  );
  return encodeSealed({ dimensions: { node: table.ids.length }, variables });
}

export function readNodeFile(file: ClassicFile): { table: NodeTable } & NodeExtras {
  const read = (storage: Record<string, Storage>, isRequired: boolean): object =>
    Object.fromEntries(
      Object.entries(storage).map(([key, [name, type]]): [string, unknown] => {
        const variable = file.variables.get(name);
        if (!variable && isRequired)
          throw inputError(file.path).damaged(`has no variable ${name}; build the model again`);
        if (!variable || type === 'char') return [key, variable && file.readStrings(variable)];
        const values = file.readNumbers(variable);
        return [key, type === 'int' ? new Int32Array(values) : values];
      }),
    );
  return { table: read(TABLE_COLUMNS, true) as NodeTable, ...read(EXTRA_COLUMNS, false) };
}
