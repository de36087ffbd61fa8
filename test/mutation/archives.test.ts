import { expect, test } from 'vitest';
import { ZipArchive } from '../../src/formats/archives/zip.js';
import { Workbook } from '../../src/formats/tables/xlsx.js';
import { workbookParts, zipOf } from '../support/archives.js';
import { contentsOf } from '../support/files.js';
import { hydxFiles, readAnySource } from '../support/hydx.js';
import { expectSurvives } from './mutate.js';

const PARTS = workbookParts(
  '<row r="1"><c r="A1" t="s"><v>0</v></c><c r="C1" s="1"><v>45461.625</v></c></row>\n' +
    '<row r="2"><c r="A2" t="b"><v>1</v></c><c r="B2"><f>1+2</f><v>3</v></c></row>',
  '<si><t>a&#233;_x0041_</t></si>',
);
const cellsOf = (book) => book.sheetNames.map((name) => book.rows(name));

test('a damaged archive is refused, or its members are as they were', () => {
  const files = hydxFiles();
  const read = (path) => {
    const zip = new ZipArchive(path);
    for (const member of zip.paths)
      expect(Object.values(files)).toContain(zip.bytes(member).toString());
  };
  return expectSurvives({ 'a.zip': zipOf(files) }, read, { rounds: 600 });
});

test('a damaged workbook is read or refused', () =>
  expectSurvives({ 'a.xlsx': zipOf(PARTS) }, (path) => cellsOf(new Workbook(path))));

test('a workbook with a damaged part is read or refused', () =>
  expectSurvives(PARTS, (_, folder) => cellsOf(new Workbook('a.xlsx', zipOf(contentsOf(folder)))), {
    rounds: 60,
  }));

test('a damaged HydX export is read or refused', () =>
  expectSurvives(hydxFiles(), (_, folder) => readAnySource(folder), { rounds: 90 }));

test('damaged tables of nodes and links are read or refused', () =>
  expectSurvives(
    {
      'nodes.csv': 'id,x,y,bottom_level,ground_level\na,1000.5,2000,8,10\nb,1100,2000,7,9.5\n',
      'pipes.csv': 'id;from;to;diameter_mm;wkt\np;a;b;400;LINESTRING (1000.5 2000, 1100 2000)\n',
    },
    (_, folder) => readAnySource(folder),
  ));
