import {
  iniSection,
  type IniSection,
  type IniValue,
  serializeIni,
} from '../../formats/deltares/ini.js';

export type Section = IniSection<IniValue>;

export function iniFile(
  fileType: string,
  fileVersion: string,
  sections: Section[],
  general: Record<string, IniValue> = {},
): string {
  const header = iniSection('General', { fileVersion, fileType, ...general });
  return serializeIni({ preamble: [], sections: [header, ...sections] }, { propertyIndent: 0 });
}

/** A block of a `.bc` file that holds a boundary at one water level. */
export function constantLevel(heading: string, name: string, levelM: number | string): Section {
  const properties = { name, function: 'constant', quantity: 'waterlevelbnd', unit: 'm' };
  const section = iniSection(heading, properties);
  section.entries.push({ kind: 'data', fields: [levelM] });
  return section;
}
