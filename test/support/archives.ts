import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import AdmZip from 'adm-zip';
import { folderWith } from './files.js';

/** With a fixed time, so that seeded damage hits the same bytes. */
export function zipOf(files) {
  const zip = new AdmZip();
  for (const [name, content] of Object.entries(files))
    zip.addFile(name, Buffer.from(content)).header.time = new Date(2024, 0);
  return zip.toBuffer();
}

/** The path of an archive that Info-ZIP made. */
export function zipByTool(files, ...flags) {
  const path = join(folderWith(), 'a.zip');
  execFileSync('zip', ['-qr', ...flags, path, '.'], { cwd: folderWith(files) });
  return path;
}

const relations = (...pairs) =>
  `<Relationships>${pairs.map(([type, target], i) => `<Relationship Id="r${i}" Type="x/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/** The parts of a workbook with one sheet, `S`. Style 1 is a date. */
export const workbookParts = (rowsXml, stringsXml = '') => ({
  '_rels/.rels': relations(['officeDocument', 'xl/workbook.xml']),
  'xl/workbook.xml': '<workbook><sheets><sheet name="S" r:id="r0"/></sheets></workbook>',
  'xl/_rels/workbook.xml.rels': relations(
    ['worksheet', '/xl/s.xml'],
    ['sharedStrings', 'strings.xml'],
    ['styles', 'styles.xml'],
  ),
  'xl/s.xml': `<x:worksheet><x:sheetData>${rowsXml}</x:sheetData></x:worksheet>`,
  'xl/strings.xml': `<sst>${stringsXml}</sst>`,
  'xl/styles.xml':
    '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
});
