// The compiled network as netCDF: a variable for each array, and all else as JSON in an attribute.
import type { ClassicFile } from '../../formats/netcdf/classic-reader.js';
import type { DatasetToWrite } from '../../formats/netcdf/description.js';
import { textAttribute } from '../../formats/netcdf/types.js';
import { parseOwnJson } from '../../formats/text/files.js';
import type { FlowArrays, FlowNetwork } from './network.js';

const ARRAY_TYPES = { int: Int32Array, float: Float32Array, double: Float64Array };
type ArrayType = keyof typeof ARRAY_TYPES;

export function describeFlowNetwork({ arrays, ...others }: FlowNetwork): DatasetToWrite {
  const all = Object.entries({ ...arrays }).map(([name, values]) => ({
    name,
    type: (Object.keys(ARRAY_TYPES) as ArrayType[]).find(
      (type) => values instanceof ARRAY_TYPES[type],
    )!,
    dimensions: [`${name}_length`],
    values,
  }));
  // A dimension of no length would be the unlimited one.
  const variables = all.filter(({ values }) => values.length > 0);
  const types = Object.fromEntries(all.map(({ name, type }) => [name, type]));
  return {
    dimensions: Object.fromEntries(
      variables.map(({ dimensions, values }) => [dimensions[0], values.length]),
    ),
    attributes: { description: JSON.stringify({ ...others, types }) },
    variables,
  };
}

export function readFlowNetwork(file: ClassicFile): FlowNetwork {
  const { types, ...others } = parseOwnJson(
    file.path,
    textAttribute(file, 'description') ?? '',
  ) as FlowNetwork & { types: Record<string, ArrayType> };
  const arrays = Object.entries(types).map(([name, type]) => {
    const variable = file.variables.get(name);
    return [name, new ARRAY_TYPES[type](variable ? file.readNumbers(variable) : [])];
  });
  return { ...others, arrays: Object.fromEntries(arrays) as FlowArrays };
}
