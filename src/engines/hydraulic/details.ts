// What the ensemble says about the water, beside the probabilities.
import { counted, inputError, someOf } from '../../base/errors.js';
import { highest } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import { isWeir } from '../../hydraulics/structure.js';
import { NO_NODE } from '../../network/node-table.js';
import { adaptiveDetails } from '../adaptive/details.js';
import {
  type Details,
  type JobResult,
  type NodeColumn,
  numberColumn,
  type OutletForecast,
} from '../engine.js';
import { spreadOf } from '../ensemble-statistics.js';
import { NodeKind } from './layout.js';
import type { FlowNetwork } from './network.js';
import type { HydraulicModel, HydraulicPlan } from './plan.js';
import type { HydraulicArrays } from './score.js';

/** What the hydraulic method also says of a node. Each is the members' median unless it says otherwise. */
export interface HydraulicDetails {
  /** All the water that rises onto the street, also what later drains back. */
  floodVolumeM3: number;
  meanFloodVolumeM3: number;
  floodVolumeP10M3: number;
  floodVolumeP90M3: number;
  peakLevelM: number;
  /** From the peak level up to the street; negative above it. */
  freeboardM: number;
  /** Only where the model lets water pond. */
  streetDepthM: number;
  floodDurationMin: number;
  /** Of a flood of at least the serious volume. */
  seriousProbability: number;
}

/** The odds of a serious flood grow with this power of the volume: 9 to 1 at 1.55 times the limit. */
const SERIOUS_STEEPNESS = 5;

/** Real water would have run off long before it stood so deep. */
const MOST_STREET_DEPTH_M = 10;

/** Beyond these, a run says that its volumes are in doubt. */
const MOST_BALANCE_ERROR = 0.001;
const MOST_UNSETTLED_SHARE = 0.002;

export function hydraulicDetails(
  model: HydraulicModel & { streetLevelM?: Float64Array },
  plan: HydraulicPlan,
  result: JobResult,
  warn: Warn,
): Details {
  const { members } = result;
  const arrays = members.map((member) => member.arrays as HydraulicArrays);
  const [volume, level, duration] = (['volumeM3', 'peakLevelM', 'durationMin'] as const).map(
    (name) => spreadOf(arrays.map((own) => own[name])),
  );

  const freeboardM = level.p50.map((levelM, row) => (model.streetLevelM?.[row] ?? NaN) - levelM);
  const streetDepthM = freeboardM.map(() => NaN);
  plan.flow.arrays.rows.forEach((row, node) => {
    if ((plan.flow.arrays.kinds[node] as NodeKind) === NodeKind.Ponds && row !== NO_NODE)
      streetDepthM[row] = Math.max(-freeboardM[row], 0);
  });
  const serious = new Float32Array(freeboardM.length);
  members.forEach(({ probability }, member) => {
    const { volumeM3 } = arrays[member];
    for (let row = 0; row < serious.length; row++) {
      const own =
        volumeM3[row] > 0 ? 1 / (1 + (plan.seriousM3 / volumeM3[row]) ** SERIOUS_STEEPNESS) : 0;
      serious[row] += Math.min(own, probability[row]) / members.length;
    }
  });
  const columns: Record<keyof HydraulicDetails, NodeColumn> = {
    floodVolumeM3: numberColumn('flood_volume_m3', volume.p50, 2),
    meanFloodVolumeM3: numberColumn('flood_volume_mean_m3', volume.mean, 2),
    floodVolumeP10M3: numberColumn('flood_volume_p10_m3', volume.p10, 2),
    floodVolumeP90M3: numberColumn('flood_volume_p90_m3', volume.p90, 2),
    peakLevelM: numberColumn('peak_level_m', level.p50, 3),
    freeboardM: numberColumn('freeboard_m', freeboardM, 3),
    streetDepthM: numberColumn('street_depth_m', streetDepthM, 3),
    floodDurationMin: numberColumn('flood_duration_min', duration.p50, 1),
    seriousProbability: numberColumn('serious_probability', serious, 4),
  };

  const waterBalanceError = highest(arrays.map(({ checks }) => Math.abs(checks[0])));
  const unconvergedShare = highest(arrays.map(({ checks }) => checks[1]));
  if (arrays.some(({ checks }) => !Number.isFinite(checks[0])))
    throw inputError().badValue(
      'The flow solver broke down: a size, level or inflow of the model is beyond all reason. Check it with network info, or give --method adaptive',
    );
  if (waterBalanceError > MOST_BALANCE_ERROR)
    warn(
      `The water balance is off by ${Number((100 * waterBalanceError).toPrecision(2))}%, so the volumes are in doubt; try a smaller --tolerance`,
      { code: 'waterBalanceOff', share: waterBalanceError },
    );
  warnOfUnsettled(unconvergedShare, warn);
  const towers = model.table.ids.filter((_, row) => streetDepthM[row] > MOST_STREET_DEPTH_M);
  if (towers.length > 0)
    warn(
      `Water stands over ${MOST_STREET_DEPTH_M} m above the street at ${counted(towers.length, 'node')}, so the model gives it too little area to pond on: ${someOf(towers)}`,
      { code: 'implausibleHead', ids: towers },
    );

  const adaptive = adaptiveDetails(model, plan.adaptive, result);
  return {
    ...adaptive,
    columns: { ...adaptive.columns, ...columns },
    water: {
      waterBalanceError,
      unconvergedShare,
      seriousM3: plan.seriousM3,
      outlets: outletsOf(plan.flow, arrays),
    },
  };
}

export function warnOfUnsettled(share: number, warn: Warn): void {
  if (share > MOST_UNSETTLED_SHARE)
    warn(
      `The flow solver did not converge in ${(100 * share).toPrecision(2)}% of its steps and nodes, so levels and volumes are in doubt`,
      { code: 'notConverged', share },
    );
}

/** The outfalls, and the weirs as overflows. */
function outletsOf(
  { outfalls, devices }: FlowNetwork,
  arrays: HydraulicArrays[],
): OutletForecast[] {
  const [volume, peak] = (['outletVolumesM3', 'outletPeaksM3PerS'] as const).map((name) =>
    spreadOf(arrays.map((own) => own[name])),
  );
  const places = [
    ...outfalls.map(({ id }) => ({ id, kind: 'outfall' as const })),
    ...devices.map(({ structure }) =>
      isWeir(structure) && structure.type !== 'orifice'
        ? { id: structure.id, kind: 'overflow' as const }
        : undefined,
    ),
  ];
  return places.flatMap((place, i) =>
    place
      ? {
          ...place,
          volumeM3: volume.p50[i],
          volumeP10M3: volume.p10[i],
          volumeP90M3: volume.p90[i],
          peakFlowM3PerS: peak.p50[i],
          peakFlowP90M3PerS: peak.p90[i],
        }
      : [],
  );
}
