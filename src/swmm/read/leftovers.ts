// The sections and options that no reader asked for.
import { someOf } from '../../base/errors.js';
import type { InpFile } from './inp-file.js';

/** What has no bearing on a flood, with the starts of the names of its sections. */
const NEEDLESS_SECTIONS = {
  'water quality': /^(LANDUSE|BUILDUP|WASHOFF|COVERAGE|LOADING|TREATMENT)/,
  evaporation: /^(EVAP|TEMPERATURE)/,
  'titles and drawings': /^(TITLE|POLYGON|SYMBOL|LABEL|BACKDROP|PROFILE)/,
  'settings of the run': /^(REPORT|EVENT)/,
  // These act only through the sections that use them, which have warnings of their own.
  '': /^(AQUIFER|GWF|GW_FLOW|SNOWPACK|LID_CONTROL|INLET|HYDROGRAPH)/,
};

/** The period of the run, and how SWMM's own solver steps through it. */
const NEEDLESS_OPTIONS =
  /^(END_|REPORT_|SWEEP_|DRY_|WET_STEP|ROUTING_STEP|VARIABLE_STEP|LENGTHENING_STEP|MINIMUM_STEP|MIN_SLOPE|MAX_TRIALS|HEAD_TOLERANCE|SYS_FLOW_TOL|LAT_FLOW_TOL|INERTIAL_DAMPING|NORMAL_FLOW_LIMITED|SLOPE_WEIGHTING|SKIP_STEADY_STATE|COMPATIBILITY|THREADS|TEMPDIR|IGNORE_QUALITY)/;

/** Returns those that are known to be of no use, and warns of all others. */
export function accountForTheRest(file: InpFile): string[] {
  const { sections, options } = file.unread();
  const needless = new Set(file.rows('RAINGAGE').length > 0 ? ["the file's own rain"] : []);
  const unknown: string[] = [];
  for (const name of sections) {
    const kind = Object.entries(NEEDLESS_SECTIONS).find(([, names]) => names.test(name))?.[0];
    if (kind === undefined) unknown.push(`[${name}]`);
    else if (kind !== '') needless.add(kind);
  }
  for (const name of options) {
    if (NEEDLESS_OPTIONS.test(name)) needless.add('settings of the run');
    else unknown.push(name);
  }
  if (file.rows('POLLUT').length > 0) needless.add('water quality');
  if (unknown.length > 0)
    file.warn(`${file.path}: left out the unknown sections and options ${someOf(unknown, 10)}`, {
      code: 'unreadSections',
      place: file.path,
      ids: unknown,
    });
  return [...needless];
}
