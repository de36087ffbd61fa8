import { VERSION } from '../base/version.js';
import { DRIVERS } from '../engines/adaptive/details.js';
import { MS_PER_MINUTE } from '../formats/text/dates.js';
import { M_PER_S_PER_MM_PER_H } from '../hydraulics/constants.js';
import type { Model } from '../model/model.js';
import { NODE_STATUSES, PAVED_RUNOFF_COEFFICIENT } from '../network/node-table.js';
import type { Forecast } from '../nowcast/forecast.js';
import type { Run } from '../nowcast/run.js';
import { within } from '../rain/period.js';
import { meanRainOverAll, mixRain } from '../rain/place/weights.js';
import type { BackgroundOptions } from './background.js';
import { cautionsOf } from './cautions.js';
import { findHotSpots } from './hot-spots.js';
import { centreOf, drawnModel, type DrawnNetwork, mapNetwork } from './map-network.js';
import { outlookOf } from './outlook.js';
import { radarOf } from './radar.js';
import {
  type Coordinates,
  DEGREE_DECIMALS,
  type ForecastPage,
  LEVEL_CURVES,
} from './shared/data.js';
import { POSSIBLE, toHalfPercents } from './shared/scales.js';
import { expectedVolumesM3, nodesWithLevels, waterOf } from './water.js';

/** Probabilities and levels, over all lead times. Beyond it the slider takes longer steps, so that the page stays quick. */
const MOST_VALUES = 40e6;
/** Levels pack far worse than probabilities, so they get only this many of those values. */
const MOST_LEVELS = 2e6;
const LEAST_LEAD_STEPS = 4;
const MOST_HOT_SPOTS = 50;
const SHOWN_PAST_MS = 60 * MS_PER_MINUTE;

/** The run needs every member's course. */
export function forecastPage(run: Run, options: BackgroundOptions): ForecastPage {
  const { forecast, t0Ms } = run;
  const { model, statistics, results, memberIds } = forecast;
  const drawn = drawnModel(run.root, model);
  const network = mapNetwork(drawn, options);
  const originMin = (forecast.originMs - t0Ms) / MS_PER_MINUTE;
  // The engine gives the end of the minute in which it sees water, so water that is already there has minute 1.
  const startOf = (floodMinute: number): number =>
    originMin + (floodMinute > 1 ? Math.round(floodMinute) : 0);
  const minuteAt = (node: number): number => startOf(statistics.floodMinute[node]);

  const atRisk = Int32Array.from(statistics.max.keys()).filter(
    (node) => toHalfPercents(statistics.max[node]) > 0,
  );
  const leadCount = forecast.leadTimesMin.length;
  const levelNodes = nodesWithLevels(
    forecast,
    Math.floor(MOST_LEVELS / (LEVEL_CURVES.length * leadCount)),
  );
  const leads = leadsToShow(
    leadCount,
    atRisk.length * (results.length + 1) + levelNodes.length * LEVEL_CURVES.length,
  );
  const leadsMin = leads.map((lead) => originMin + forecast.leadTimesMin[lead]);
  const nodeCount = network.ids.length;
  // The mean ends at the very value that the tables hold.
  const meanCourse = leads.map((lead) =>
    lead === leads.at(-1) ? statistics.mean : forecast.course[lead],
  );
  const courses = results.map(({ course }) =>
    leads.map((lead) => course!.subarray(lead * nodeCount, (lead + 1) * nodeCount)),
  );
  const volumesM3 = expectedVolumesM3(forecast);
  const hotSpots = findHotSpots(network, statistics.mean, minuteAt, volumesM3);
  const firstPossible = meanCourse.findIndex((means) =>
    atRisk.some((node) => toHalfPercents(means[node]) >= POSSIBLE),
  );
  const firstPossibleMin = leadsMin[firstPossible];
  const water = waterOf(forecast, levelNodes, leads);

  return {
    kind: 'forecast',
    name: model.name,
    version: VERSION,
    method: model.method,
    status: forecast.status,
    outlook: outlookOf(forecast, {
      network,
      hotSpots,
      leadsMin,
      firstPossibleMin,
      minuteAt,
      volumesM3,
      water,
    }),
    cautions: cautionsOf(run, network),
    warnings: forecast.warnings,
    network,
    places: model.placeNames,
    coordinates: coordinatesOf(model, drawn),
    t0Ms,
    leadsMin,
    memberIds: [...memberIds],
    atRisk,
    rises: [meanCourse, ...courses].map((course) => risesOf(course, atRisk)),
    floodMinutes: [statistics, ...results].map(({ floodMinute }) =>
      Int16Array.from(atRisk, (node) => startOf(floodMinute[node])),
    ),
    hotSpots: hotSpots.slice(0, MOST_HOT_SPOTS),
    rain: meanRain(run),
    downstream: model.table.downstream,
    upstreamAreaM2: Float32Array.from(model.table.upstreamAreaM2),
    statuses: NODE_STATUSES.map(({ name, isPredicted }) => ({ name, isPredicted })),
    statusOf: Uint8Array.from(model.table.status),
    reasons: reasonsOf(forecast),
    water,
    radar: run.radarPicture && radarOf(run.radarPicture, t0Ms),
  };
}

function coordinatesOf({ latitude, longitude }: Model, drawn: DrawnNetwork): Coordinates {
  if (!latitude || !longitude) return { centre: centreOf(drawn) };
  const scaled = (degrees: Float64Array): Int32Array =>
    Int32Array.from(degrees, (value) => Math.round(value * 10 ** DEGREE_DECIMALS));
  return { latitudes: scaled(latitude), longitudes: scaled(longitude) };
}

function leadsToShow(leadCount: number, valuesPerLead: number): number[] {
  const mostSteps = Math.max(LEAST_LEAD_STEPS, Math.floor(MOST_VALUES / valuesPerLead) - 1);
  const stride = Math.max(1, Math.ceil((leadCount - 1) / mostSteps));
  return [...Array(leadCount).keys()].filter(
    (lead) => lead % stride === 0 || lead === leadCount - 1,
  );
}

/** Most rises are 0, which packs well. A byte wraps around, so a fall would come back too. */
function risesOf(course: Float32Array[], nodes: Int32Array): Uint8Array {
  const rises = new Uint8Array(course.length * nodes.length);
  const reached = new Uint8Array(nodes.length);
  course.forEach((probabilities, lead) => {
    for (let i = 0; i < nodes.length; i++) {
      const value = toHalfPercents(probabilities[nodes[i]]);
      rises[lead * nodes.length + i] = value - reached[i];
      reached[i] = value;
    }
  });
  return rises;
}

/** Weighted by runoff area. */
function meanRain({ rain: all, weights: byNode, forecast, t0Ms }: Run): ForecastPage['rain'] {
  const { startMs, stepS, stepCount, columns, members } = within(
    all,
    t0Ms - SHOWN_PAST_MS,
    Infinity,
  );
  const weights = meanRainOverAll(byNode, columns.length, forecast.model.table.runoffAreaM2);
  const series = new Float64Array(stepCount);
  return {
    startMin: (startMs - t0Ms) / MS_PER_MINUTE,
    stepMin: stepS / 60,
    intensitiesMmPerH: members.map(({ intensityMmPerH }) => {
      mixRain(weights, 0, intensityMmPerH, columns.length, series);
      return Array.from(series, (value) => +value.toFixed(2));
    }),
  };
}

function reasonsOf(forecast: Forecast): ForecastPage['reasons'] {
  const { model } = forecast;
  const { capacityM3PerS, upstreamAreaM2, concentrationTimeMin, depthM } = model.table;
  // Tenths say enough, and pack smaller.
  const tenths = (values: ArrayLike<number>): Float32Array =>
    Float32Array.from(values, (value) => Math.round(10 * value) / 10);
  if (!forecast.detail('loadMmPerH')) {
    const fullPipeMmPerH = capacityM3PerS.map(
      (capacity, node) =>
        capacity / (PAVED_RUNOFF_COEFFICIENT * upstreamAreaM2[node] * M_PER_S_PER_MM_PER_H),
    );
    return {
      method: 'published',
      fullPipeMmPerH: tenths(fullPipeMmPerH),
      concentrationTimeMin: tenths(concentrationTimeMin),
      depthM: tenths(depthM),
    };
  }
  const isOutsideCalibration = Uint8Array.from(forecast.detail('outsideCalibration')!, (share) =>
    Number(share >= 0.5),
  );
  if (forecast.water) return { method: 'hydraulic', isOutsideCalibration };
  return {
    method: 'adaptive',
    loadMmPerH: tenths(forecast.detail('loadMmPerH')!),
    thresholdMmPerH: tenths(model.thresholdMmPerH!),
    responseTimeMin: tenths(model.responseTimeMin!),
    isBurst: Uint8Array.from(forecast.detail('driver')!, (code) =>
      Number(DRIVERS[code] === 'burst'),
    ),
    isOutsideCalibration,
  };
}
