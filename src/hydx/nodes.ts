// Knooppunt.csv: manholes, their compartments and outlets.
import { type Chamber, TYPICAL_STREET_AREA_M2 } from '../hydraulics/chamber.js';
import type { NodeData } from '../network/types.js';
import type { Reading } from './reading.js';
import type { Row } from './table.js';

/** A node whose chamber waits for the levels that its links may have to supply. */
export interface NodeDraft {
  node: NodeData;
  floorM?: number;
  streetM?: number;
  areaM2: number;
  chamber: Pick<Chamber, 'manholeId' | 'streetAreaM2' | 'isSealed' | 'isAssumed'>;
}

const TYPICAL_AREA_M2 = 1;
/** A manhole that is narrower was likely given in metres. */
const LEAST_WIDTH_M = 0.1;

const NODE_TYPES = { INS: 'manhole', CMP: 'compartment', ITP: 'soakaway', UIT: 'outlet' } as const;
const STREET_TYPES = { RES: 'reservoir', KNV: 'sealed', VRL: 'loss' } as const;
const DESCRIPTIONS = ['RST_IDE', 'PUT_IDE', 'CMP_IDE', 'KNP_MAT'];

export function readNodes(reading: Reading): Map<string, NodeDraft> {
  reading.tables.Knooppunt.require('KNP_XCO', 'KNP_YCO', 'MVD_NIV', 'KNP_BOK', 'KNP_TYP');
  reading.faults.throwIfAny();
  return new Map(reading.objectRows('Knooppunt').map((row) => [row.id, readNode(row, reading)]));
}

function readNode(row: Row, reading: Reading): NodeDraft {
  const { id } = row;
  const [x, y] = ['KNP_XCO', 'KNP_YCO'].map((column) => row.number(column) ?? NaN);
  const type = row.choice('KNP_TYP', NODE_TYPES);
  const outlet = reading.tables.Kunstwerk.rowsOf(id).find(
    (own) => own.peek('KWK_TYP')?.toUpperCase() === 'UIT',
  );
  outlet?.text('KWK_TYP');
  const node: NodeData = {
    ...{ id, x, y },
    initialLevelM: row.number('INI_NIV'),
    properties: reading.propertiesOf('node', row, DESCRIPTIONS),
  };
  if (outlet || type === 'outlet') {
    node.outlet = { waterLevelM: outlet?.number('BWS_NIV') };
    if (node.outlet.waterLevelM === undefined)
      reading.assume('outlet', id, 'without an outside level, taken as free');
  }
  // An outlet's own size and street have no bearing on the flow.
  const assume = (finding: string): void => {
    if (!node.outlet) reading.assume('node', id, finding);
  };

  const street = streetOf(row, assume);
  const areaM2 = floorAreaM2(row, street.isSealed ?? false, reading);
  if (areaM2 === undefined) assume(`without a size, taken as ${TYPICAL_AREA_M2} m²`);
  return {
    node,
    floorM: row.number('KNP_BOK'),
    streetM: row.number('MVD_NIV'),
    areaM2: areaM2 ?? TYPICAL_AREA_M2,
    chamber: {
      manholeId: row.text('PUT_IDE'),
      ...street,
      ...(areaM2 === undefined && { isAssumed: true }),
    },
  };
}

function streetOf(row: Row, assume: (finding: string) => void): NodeDraft['chamber'] {
  const type = row.choice('MVD_SCH', STREET_TYPES);
  const streetAreaM2 = row.size('WOS_OPP');
  if (type === 'sealed') return { isSealed: true };
  if (type === 'loss') return { streetAreaM2: 0 };
  if (streetAreaM2 === undefined)
    assume(`without an area for water on the street, taken as ${TYPICAL_STREET_AREA_M2} m²`);
  return { streetAreaM2: streetAreaM2 ?? TYPICAL_STREET_AREA_M2 };
}

function floorAreaM2(row: Row, isSealed: boolean, reading: Reading): number | undefined {
  const [givenWidthM, lengthM] = ['KNP_BRE', 'KNP_LEN'].map((own) => row.sizeFromMm(own));
  // Another shape stays unread, and so is reported.
  const isKnown = /^(RND|RHK)$/i.test(row.peek('KNP_VRM') ?? '');
  const isRound = isKnown && row.text('KNP_VRM')!.toUpperCase() === 'RND';
  const widthM = givenWidthM ?? lengthM;
  if (widthM === undefined) return undefined;
  // Exports give a bend or a joint as a sealed manhole of 1 mm.
  if (widthM < LEAST_WIDTH_M && !isSealed)
    reading.doubt('node', row.id, `under ${LEAST_WIDTH_M} m wide, as KNP_BRE is in mm`);
  return isRound ? (Math.PI / 4) * widthM ** 2 : widthM * (lengthM ?? widthM);
}
