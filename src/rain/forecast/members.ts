// The members of a rain ensemble, in groups of four that share their noise.
import { availableParallelism } from 'node:os';
import { sum } from '../../base/numbers.js';
import { instantiate } from '../../base/wasm.js';
import { runInWorker } from '../../base/worker-thread.js';
import type { GridWindow } from '../../formats/radar/types.js';
import { Random } from '../../statistics/random.js';
import type { Analysis } from './analysis.js';
import { fieldOf, onCoarser, valueAt } from './field.js';
import { transformMemory } from './kernel.js';
import { type Motion, travelledFurther } from './motion.js';

const GROUP_SIZE = 4;
const BIN_COUNT = 2048;
/** This far beyond the radar's coverage, the rain at its edge still counts for half. */
const EDGE_REACH_KM = 120;
/** The standard deviation of the logarithm of a member's overall growth, which rises as the root of the lead time. */
const GROWTH_IN_AN_HOUR = 0.2;
/** That of its error of motion: a speed, and a share of the rain's own. */
const [DRIFT_KM_PER_H, DRIFT_SHARE] = [4, 0.05];
/** From a single frame, the rain may go any way. */
const UNKNOWN_DRIFT_KM_PER_H = 25;

interface Traits {
  /** In standard deviations. */
  growth: number;
  driftCellsPerH: number[];
  /** How many cells on in the field it finds the rain that comes from beyond the coverage. */
  elsewhere: number;
}

interface MemberJob {
  analysis: Analysis;
  /** The cells to draw. */
  view: GridWindow;
  /** From the latest frame to the end of the first step. */
  firstLeadMin: number;
  stepMin: number;
  stepCount: number;
  memberCount: number;
  seed: number;
  mostMmPerH: number;
  /** To fill: by member, step, row and column. */
  mmPerH: Float32Array;
}

/** A second thread takes longer to start than this many cells of members' steps do. */
const LEAST_WORK_TO_SHARE = 1e7;

/** By member, step, row and column. */
export async function drawMembers(
  request: Omit<MemberJob, 'mmPerH'>,
  threads = availableParallelism(),
): Promise<Float32Array> {
  const { analysis, view, memberCount, stepCount } = request;
  const valueCount = memberCount * stepCount * view.rowCount * view.columnCount;
  const job = {
    ...request,
    mmPerH: new Float32Array(new SharedArrayBuffer(4 * valueCount) as never),
  };
  const groups = [...Array(Math.ceil(memberCount / GROUP_SIZE)).keys()];
  const work = memberCount * stepCount * analysis.width * analysis.height;
  const count = Math.min(threads, groups.length, Math.ceil(work / LEAST_WORK_TO_SHARE));
  const shareOf = (thread: number): number[] => groups.filter((group) => group % count === thread);
  const helpers = Array.from({ length: count - 1 }, (_, i) =>
    runInWorker('showers-worker', [job, shareOf(i + 1)]),
  );
  drawGroups(job, shareOf(0));
  await Promise.all(helpers);
  return job.mmPerH;
}

/** A group gives the same members whichever thread draws it. */
export function drawGroups(job: MemberJob, groups: number[]): void {
  const { analysis, view, firstLeadMin, stepMin, stepCount, memberCount } = job;
  const { call, arrays } = instantiate('showers', memoryFor(job, groups.length));
  const cellCount = view.rowCount * view.columnCount;
  const traits = traitsOf(job);
  const randoms = groups.map(
    (group) => new Random(2 ** 32 * new Random(job.seed).next() + group + 1),
  );
  const still = fieldOf(analysis.motion.across, () => 0);
  let travelled: Motion = { ...analysis.motion, across: still, down: still };

  for (let step = 0; step < stepCount; step++) {
    const [leadH, minutes] = [
      (firstLeadMin + step * stepMin) / 60,
      step === 0 ? firstLeadMin : stepMin,
    ];
    if (step === 0 || (step === 1 && firstLeadMin !== stepMin))
      setDecay(analysis, minutes, arrays.persistence, arrays.renewal);
    travelled = travelledFurther(travelled, analysis.motion, minutes);
    traceBack(view, travelled, arrays.sourceX, arrays.sourceY);
    call.decay();
    groups.forEach((group, own) => {
      call.grow(own, 2 ** 32 * randoms[own].next());
      call.countScores();
      matchRanks(arrays.counts, analysis.sortedMmPerH, arrays.mmPerHOfBin);
      for (
        let member = GROUP_SIZE * group;
        member < Math.min(GROUP_SIZE * (group + 1), memberCount);
        member++
      ) {
        const {
          driftCellsPerH: [x, y],
          growth,
          elsewhere,
        } = traits[member];
        const spread = GROWTH_IN_AN_HOUR * Math.sqrt(leadH);
        const gain = Math.exp(spread * growth - spread ** 2 / 2);
        call.draw(member % GROUP_SIZE, x * leadH, y * leadH, elsewhere, gain);
        job.mmPerH.set(
          arrays.mmPerH.subarray(0, cellCount),
          (member * stepCount + step) * cellCount,
        );
      }
    });
  }
}

function memoryFor({ analysis, view, mostMmPerH }: MemberJob, groupCount: number) {
  const { spectrum, lifetimesMin, liveliness, gaps, scores, cellKm } = analysis;
  const size = lifetimesMin.length;

  const viewVectorCount = Math.ceil((view.rowCount * view.columnCount) / 4);
  const inView = [Float32Array, 4 * viewVectorCount] as const;
  const range = scores.most - scores.least || 1;
  return {
    ...transformMemory(analysis),
    persistence: [Float32Array, size] as const,
    renewal: [Float32Array, size] as const,
    remains: spectrum,
    noises: [Float32Array, 2 * size * groupCount] as const,
    expected: [Float32Array, size] as const,
    fields: [Float32Array, GROUP_SIZE * size] as const,
    ...{ liveliness, gaps, mostMmPerH, edgeReach: EDGE_REACH_KM / cellKm },
    binCount: BIN_COUNT,
    leastScore: scores.least - range / 2,
    binsPerScore: BIN_COUNT / (3 * range),
    meanScore: scores.mean,
    counts: [Int32Array, BIN_COUNT] as const,
    mmPerHOfBin: [Float32Array, BIN_COUNT] as const,
    ...{ viewVectorCount, sourceX: inView, sourceY: inView, mmPerH: inView },
  };
}

/** Each wave is a first-order autoregression that keeps its strength, and so the rain keeps its texture. */
function setDecay(
  { spectrum, lifetimesMin }: Analysis,
  minutes: number,
  persistence: Float32Array,
  renewal: Float32Array,
): void {
  const size = lifetimesMin.length;
  for (let at = 0; at < size; at++) {
    persistence[at] = Math.exp(-minutes / lifetimesMin[at]);
    renewal[at] = Math.sqrt(
      (spectrum[at] ** 2 + spectrum[size + at] ** 2) * (1 - persistence[at] ** 2),
    );
  }
}

/** Where the rain of each cell in view was at T0. */
function traceBack(
  view: GridWindow,
  { blockCells, across, down }: Motion,
  xs: Float32Array,
  ys: Float32Array,
): void {
  for (let y = view.firstRow, at = 0; y < view.firstRow + view.rowCount; y++) {
    for (let x = view.firstColumn; x < view.firstColumn + view.columnCount; x++, at++) {
      xs[at] = x - valueAt(across, onCoarser(x, blockCells), onCoarser(y, blockCells));
      ys[at] = y - valueAt(down, onCoarser(x, blockCells), onCoarser(y, blockCells));
    }
  }
}

/** Gives each bin of scores the intensity that has its rank on the radar, so that no rain is lost. */
function matchRanks(
  counts: Int32Array,
  sortedMmPerH: Float32Array,
  mmPerHOfBin: Float32Array,
): void {
  const perCount = (sortedMmPerH.length - 1) / (sum(counts) || 1);
  for (let bin = 0, below = 0; bin < counts.length; below += counts[bin++])
    mmPerHOfBin[bin] = sortedMmPerH[Math.round(perCount * (below + counts[bin] / 2))];
}

/** How each member errs as a whole. The errors are spread evenly, which few members need. */
function traitsOf({ analysis, memberCount, seed }: MemberJob): Traits[] {
  const { motion, cellKm, width, height } = analysis;
  const random = new Random(seed);
  const shuffledRanks = (): number[] =>
    Array.from({ length: memberCount }, (_, i) => [random.next(), (i + 0.5) / memberCount])
      .sort(([a], [b]) => a - b)
      .map(([, rank]) => rank);
  // The logistic curve, stretched by 1.7, is close to the normal one.
  const normals = (): number[] => shuffledRanks().map((rank) => Math.log(rank / (1 - rank)) / 1.7);
  const [xs, ys, growths] = [normals(), normals(), normals()];
  const speed =
    60 *
    Math.hypot(...[motion.across, motion.down].map(({ values }) => sum(values) / values.length));
  const drift = analysis.hasMotion
    ? DRIFT_KM_PER_H / cellKm + DRIFT_SHARE * speed
    : UNKNOWN_DRIFT_KM_PER_H / cellKm;
  return growths.map((growth, i) => ({
    growth,
    driftCellsPerH: [drift * xs[i], drift * ys[i]],
    elsewhere: Math.floor(random.next() * width * height),
  }));
}
