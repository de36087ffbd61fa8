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
