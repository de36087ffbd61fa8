import type { AdaptiveDetails } from './adaptive/details.js';
import { adaptiveEngine } from './adaptive/engine.js';
import type { AdaptiveCoefficients, AdaptiveNodes } from './adaptive/plan.js';
import type { Engine } from './engine.js';
import { publishedEngine } from './published/engine.js';
import type { PublishedCoefficients, PublishedMethod, PublishedModel } from './published/plan.js';

export const METHODS = ['adaptive', 'bottom-up', 'top-down'] as const;
export type Method = (typeof METHODS)[number];

export const ENGINES: Record<Method, Engine> = {
  adaptive: adaptiveEngine,
  'bottom-up': publishedEngine,
  'top-down': publishedEngine,
};

export type Regression =
  | { method: 'adaptive'; coefficients: AdaptiveCoefficients }
  | { method: PublishedMethod; coefficients: PublishedCoefficients };

/** The engines' columns in a model. */
export type EngineColumns = Partial<AdaptiveNodes> & Pick<PublishedModel, 'categories'>;

/** The engines' details in a node's forecast. */
export type NodeDetails = Partial<AdaptiveDetails>;

export function engineOf({ method }: { method: string }): Engine {
  return ENGINES[method as Method];
}
