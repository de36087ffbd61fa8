import { availableParallelism } from 'node:os';
import { inputError } from '../base/errors.js';
import type { Warn } from '../base/warnings.js';
import { inSharedMemory, runInWorker } from '../base/worker-thread.js';
import type { PlacedRain } from '../rain/place/place.js';
import {
  type Asked,
  type Details,
  type EngineModel,
  type JobResult,
  type MemberInput,
  type MemberResult,
  MEMBERS_PER_CALL,
  type MemberState,
  type Planned,
  type RunOptions,
} from './engine.js';
import { type Job, planJob, runJob } from './job.js';
import { engineOf } from './methods.js';

/** Nodes × steps × members that repay the start of one more thread. */
const WORK_PER_THREAD = 1e8;

export interface EngineResult extends Pick<Planned, 'table' | 'originMs'> {
  memberIds: string[];
  members: MemberResult[];
  leadTimesMin: number[];
  details?: Details;
}

/** Routes each member of the rain over the model by the model's method, from its state if it has one. */
export async function runEngine(
  model: EngineModel,
  { rain, weights, starts }: PlacedRain & { starts?: MemberState[] },
  { threads, ...options }: Partial<Asked> & { threads?: number },
  warn: Warn,
): Promise<EngineResult> {
  warnOfUnheeded(model, options, warn);
  const { job, plan, table, originMs } = planJob(model, rain, weights, { ...options, warn });
  const inputs = rain.members.map(({ intensityMmPerH }, member) => ({
    rainMmPerH: intensityMmPerH,
    start: starts?.[member],
  }));
  const result = await runOnThreads(job, inputs, threads);
  return {
    table,
    originMs,
    memberIds: rain.members.map(({ id }) => id),
    members: result.members,
    leadTimesMin: Array.from(plan.leadSteps, (steps) => (steps * plan.stepS) / 60),
    details: engineOf(model).details?.(model, plan, result, warn),
  };
}

/** Runs a job with its members split over threads. Their number never changes a result. */
async function runOnThreads(job: Job, inputs: MemberInput[], threads?: number): Promise<JobResult> {
  const { membersPerCall = MEMBERS_PER_CALL, stepCost = 1 } = engineOf(job.plan);
  const work = stepCost * job.plan.order.length * job.plan.stepCount * inputs.length;
  const worthwhile = Math.min(availableParallelism(), Math.ceil(work / WORK_PER_THREAD) || 1);
  const deals = Math.ceil(inputs.length / membersPerCall);
  const count = Math.min(threads ?? worthwhile, deals);
  const startOf = (thread: number): number => membersPerCall * Math.ceil((thread * deals) / count);
  const [own, ...others] = Array.from({ length: count }, (_, thread) =>
    inputs.slice(startOf(thread), startOf(thread + 1)),
  );

  // This thread takes its own share once the workers are under way.
  const sharedJob = others.length > 0 ? inSharedMemory(job) : job;
  const shares = await Promise.all([
    Promise.resolve().then(() => runJob(job, own)),
    ...others.map((share) => runInWorker<JobResult>('worker', { job: sharedJob, inputs: share })),
  ]);
  const [{ totals }, ...rest] = shares;
  for (const share of rest)
    for (let i = 0; totals && i < totals.length; i++) totals[i] += share.totals![i];
  return { members: shares.flatMap(({ members }) => members), totals };
}

export function checkThreads({ threads }: { threads?: number }): void {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1))
    throw inputError().badOption(`threads must be a whole number of 1 or more, not ${threads}`);
}

function warnOfUnheeded(
  model: EngineModel,
  { levels, tolerance, seriousM3 }: RunOptions,
  warn: Warn,
): void {
  if (engineOf(model).usesHydraulics) return;
  const why = `the ${model.method} method does not follow the water; give --method hydraulic`;
  if (levels)
    warn(`${levels.source}: the levels are not used, since ${why}`, { code: 'levelsUnused' });
  if (tolerance !== undefined || seriousM3 !== undefined)
    warn(`The tolerance and the serious volume are not used, since ${why}`, {
      code: 'unusedSetting',
    });
}
