import { Warnings } from '../../src/base/warnings.js';
import { readSource } from '../../src/model/sources.js';
import { folderWith } from './files.js';

/** Rows as objects, with the columns that any of them has. */
export function hydxTable(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = rows.map((row) => columns.map((column) => row[column] ?? '').join(';'));
  return `${[columns.join(';'), ...lines].join('\r\n')}\r\n`;
}

export const hydxNode = (UNI_IDE, x, changes = {}) => ({
  ...{ UNI_IDE, KNP_XCO: 150_000 + x, KNP_YCO: 450_000, MVD_NIV: 3, MVD_SCH: 'RES', WOS_OPP: 80 },
  ...{ KNP_VRM: 'RHK', KNP_BOK: 0, KNP_BRE: 800, KNP_LEN: 1000, KNP_TYP: 'INS' },
  ...changes,
});

export const hydxPipe = (changes = {}) => ({
  ...{ UNI_IDE: 'p', KN1_IDE: 'a', KN2_IDE: 'b', VRB_TYP: 'GSL', BOB_KN1: 0.4, BOB_KN2: 0.2 },
  ...{ STR_RCH: 'OPN', VRB_LEN: 52, PRO_IDE: 'P' },
  ...changes,
});

/** A pipe from `a` to `b`, and a weir from there to the outlet `o`. `tables` replace its own. */
export function hydxFiles(tables = {}) {
  const all = {
    Knooppunt: [hydxNode('a', 0), hydxNode('b', 50), hydxNode('o', 60, { KNP_TYP: 'UIT' })],
    Verbinding: [hydxPipe(), { UNI_IDE: 's', KN1_IDE: 'b', KN2_IDE: 'o', VRB_TYP: 'OVS' }],
    Kunstwerk: [
      { UNI_IDE: 's', KWK_TYP: 'OVS', OVS_BRE: 2.5, OVS_NIV: 1.5, OVS_COE: 0.9 },
      { UNI_IDE: 'o', KWK_TYP: 'UIT', BWS_NIV: -0.5 },
    ],
    Profiel: [{ PRO_IDE: 'P', PRO_MAT: 'PVC', PRO_VRM: 'RND', PRO_BRE: 315 }],
    Oppervlak: [{ UNI_IDE: 'p', AFV_DEF: 'nwrw.csv', AFV_IDE: 'OVH_VLA', AFV_OPP: 600 }],
    Nwrw: [{ AFV_IDE: 'OVH_VLA', AFV_BRG: 0.7, AFV_IFX: 4, AFV_IFN: 1, AFV_AFS: 0.25 }],
    Debiet: [{ UNI_IDE: 'a', DEB_TYP: 'VWD', VER_IDE: 'Inwoner', AVV_ENH: 10 }],
    Verloop: [{ VER_IDE: 'Inwoner', VER_TYP: 'CST', VER_VOL: 0.12 }],
    ...tables,
  };
  return Object.fromEntries(
    Object.entries(all).flatMap(([name, rows]) => (rows ? [[`${name}.csv`, hydxTable(rows)]] : [])),
  );
}

const byId = (items) => Object.fromEntries(items.map((item) => [item.id, item]));

export async function readAnySource(source, options = {}) {
  const told = new Warnings();
  const network = await readSource(source, options, told.warn);
  const warnings = told.result.warningDetails.map(({ message }) => message).join('\n');
  return { ...network, node: byId(network.nodes), link: byId(network.links), warnings };
}

export const readTables = (tables?) => readAnySource(folderWith(hydxFiles(tables)));
