import { Faults } from '../base/errors.js';
import type { BuildOptions } from './build-options.js';

/** The options with those of their config file, checked. */
export async function withConfig(given: BuildOptions): Promise<BuildOptions> {
  if (given.config === undefined) return checked(given);
  const { readBuildConfig } = await import('./config-file.js');
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  return checked({ ...readBuildConfig(given.config), ...Object.fromEntries(set) });
}

function checked(options: BuildOptions): BuildOptions {
  const ranges = {
    routingStepMin: [1, 15],
    pavedShare: [0.01, 1],
    reachM: [1, 5000],
    snapM: [0.001, 100],
  };
  const faults = new Faults();
  for (const [key, [least, most]] of Object.entries(ranges)) {
    const value = options[key as keyof typeof ranges];
    if (value !== undefined && !(value >= least && value <= most))
      faults
        .at(options.config ?? 'build')
        .badOption(`${key} is ${value}, and must be from ${least} to ${most}`);
  }
  faults.throwIfAny();
  return options;
}
