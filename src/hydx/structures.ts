// Kunstwerk.csv: pumps, weirs and orifices.
import { highest, isAscending, lowest } from '../base/numbers.js';
import { heightM, type Profile, wetSection } from '../hydraulics/profile.js';
import type { Pump, Structure, Weir } from '../hydraulics/structure.js';
import type { Reading } from './reading.js';
import type { Row } from './table.js';

type Placed = Pick<Structure, 'id' | 'chainageM' | 'direction'>;

const S_PER_H = 3600;
const MM_PER_M = 1000;
const TYPICAL_COEFFICIENT = 0.8;
/** OVS_VOH is in mm, but no weir has less room than this, and RIONED's own example gives metres. */
const LEAST_CLEARANCE_MM = 10;

/** Each of these gives undefined where the row lacks what it cannot do without. */
export function readPump(row: Row, placed: Placed, reading: Reading): Pump | undefined {
  const rating = row.pairs('QDH_NIV', 'QDH_DEB');
  if (rating && !isAscending(rating[0])) return row.fault('QDH_NIV', 'must ascend');
  if (rating && lowest(rating[1]) < 0) return row.fault('QDH_DEB', 'is negative');
  const givenM3PerH = row.amount('PMP_CAP');
  const capacityM3PerH = rating ? highest(rating[1]) : givenM3PerH;
  if (capacityM3PerH === undefined) return undefined;
  if (capacityM3PerH === 0) reading.doubt('pump', row.id, 'with a capacity of 0');

  const stage = { capacityM3PerS: capacityM3PerH / S_PER_H, ...switchingLevels(row, reading) };
  const { deliveryLevelsM, ...suction } = stage;
  const pump: Pump = {
    ...placed,
    type: 'pump',
    direction: placed.direction === 'both' ? 'forward' : placed.direction,
    ...suction,
    ...(deliveryLevelsM && { stages: [stage] }),
  };
  if (!rating || capacityM3PerH === 0) return pump;
  reading.assume('pump', row.id, 'with a curve, whose QDH_NIV is taken as the suction level');
  const shares = rating[1].map((flowM3PerH) => flowM3PerH / capacityM3PerH);
  return { ...pump, curve: { by: 'level', xsM: rating[0], shares } };
}

/** The format calls the suction side, side 1, "downstream", and so exports mix the two up. */
function switchingLevels(
  row: Row,
  reading: Reading,
): { startLevelM?: number; stopLevelM?: number; deliveryLevelsM?: [number, number] } {
  const [start1, stop1, start2, stop2] = ['PMP_AN1', 'PMP_AF1', 'PMP_AN2', 'PMP_AF2'].map((own) =>
    row.number(own),
  );
  const suction = { startLevelM: start1 ?? stop1, stopLevelM: stop1 ?? start1 };
  const hasSuction = suction.startLevelM !== undefined;
  if (hasSuction && suction.startLevelM! < suction.stopLevelM!)
    reading.doubt('pump', row.id, 'with a start level below the stop level');
  const [startM, stopM] = [start2 ?? stop2, stop2 ?? start2];
  // Zeros fill the side that is not in use.
  if (startM === undefined || stopM === undefined || (startM === 0 && stopM === 0)) {
    if (!hasSuction) reading.assume('pump', row.id, 'without switching levels, taken as always on');
    return suction;
  }
  if (startM <= stopM) return { ...suction, deliveryLevelsM: [startM, stopM] };
  const outcome = hasSuction ? 'so both are passed over' : 'so both are taken as suction levels';
  reading.doubt('pump', row.id, `with PMP_AN2 above PMP_AF2, ${outcome}`);
  return hasSuction ? suction : { startLevelM: startM, stopLevelM: stopM };
}

export function readWeir(row: Row, placed: Placed, reading: Reading): Weir | undefined {
  const [crestLevelM, crestWidthM] = [row.number('OVS_NIV'), row.size('OVS_BRE')];
  if (crestLevelM === undefined || crestWidthM === undefined) return undefined;
  if (crestWidthM >= 100) reading.doubt('weir', row.id, '100 m wide or more, as OVS_BRE is in m');
  const clearance = row.size('OVS_VOH');
  const isInMetres = clearance !== undefined && clearance < LEAST_CLEARANCE_MM;
  if (isInMetres)
    reading.assume('weir', row.id, `with an OVS_VOH under ${LEAST_CLEARANCE_MM}, taken as metres`);
  return {
    ...{ ...placed, type: 'weir', crestLevelM, crestWidthM },
    gateLevelM: clearance && crestLevelM + clearance / (isInMetres ? 1 : MM_PER_M),
    dischargeCoefficient: coefficientOf(row, 'OVS_COE', reading),
  };
}

/** As the rectangle with the height and area of its profile. */
export function readOrifice(
  row: Row,
  placed: Placed,
  profile: Profile | undefined,
  reading: Reading,
): Weir | undefined {
  const crestLevelM = row.number('PRO_BOK');
  if (crestLevelM === undefined || !profile) return undefined;
  return {
    ...{ ...placed, type: 'orifice', isSharp: true, crestLevelM },
    crestWidthM: wetSection(profile).flowAreaM2 / heightM(profile),
    gateLevelM: crestLevelM + heightM(profile),
    dischargeCoefficient: coefficientOf(row, 'DRL_COE', reading),
    flowLimitM3PerS: row.size('DRL_CAP', S_PER_H),
  };
}

function coefficientOf(row: Row, column: string, reading: Reading): number {
  const coefficient = row.size(column);
  if (coefficient === undefined)
    reading.assume('structure', row.id, `without a coefficient, taken as ${TYPICAL_COEFFICIENT}`);
  return coefficient ?? TYPICAL_COEFFICIENT;
}
