import type { AdaptiveDetails } from './adaptive/details.js';
import { adaptiveEngine } from './adaptive/engine.js';
import type { AdaptiveCoefficients, AdaptiveNodes } from './adaptive/plan.js';
import type { Engine } from './engine.js';
import type { HydraulicDetails } from './hydraulic/details.js';
import { hydraulicEngine } from './hydraulic/engine.js';
import type { FlowNetwork } from './hydraulic/network.js';
import type { HydraulicCoefficients } from './hydraulic/plan.js';
import type { HydraulicNodes } from './hydraulic/regression.js';
import { publishedEngine } from './published/engine.js';
import type { PublishedCoefficients, PublishedMethod, PublishedModel } from './published/plan.js';

export const METHODS = ['hydraulic', 'adaptive', 'bottom-up', 'top-down'] as const;
export type Method = (typeof METHODS)[number];

export const ENGINES: Record<Method, Engine> = {
  hydraulic: hydraulicEngine,
  adaptive: adaptiveEngine,
  'bottom-up': publishedEngine,
  'top-down': publishedEngine,
};

export type Regression =
  | { method: 'hydraulic'; coefficients: HydraulicCoefficients; flow: FlowNetwork }
  | { method: 'adaptive'; coefficients: AdaptiveCoefficients }
  | { method: PublishedMethod; coefficients: PublishedCoefficients };

/** The engines' columns in a model. */
export type EngineColumns = Partial<AdaptiveNodes & HydraulicNodes> &
  Pick<PublishedModel, 'categories'>;

/** The engines' details in a node's forecast. */
export type NodeDetails = Partial<AdaptiveDetails & HydraulicDetails>;

export function engineOf({ method }: { method: string }): Engine {
  return ENGINES[method as Method];
}
