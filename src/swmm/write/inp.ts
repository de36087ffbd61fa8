import { Tally, type Warn } from '../../base/warnings.js';
import type { NetworkData } from '../../network/types.js';
import { layOut } from './layout.js';
import { settleLevels } from './levels.js';
import { writeLinks } from './links.js';
import { writeNodes } from './nodes.js';
import { type Notes, warnOfNotes } from './notes.js';
import { BUILT_IN_STORM, type SwmmRain, writeGauges, writeRun } from './run.js';
import { writeSubcatchments } from './subcatchments.js';
import { InpText } from './text.js';

interface SwmmInputOptions {
  /** Falls on every catchment. */
  rain?: SwmmRain;
  /** How long the run goes on after the rain; an hour by default. */
  runOutS?: number;
}

/** The text of an EPA SWMM 5.2 input file, in SI units, that runs as it is. */
export function swmmInput(
  network: NetworkData,
  warn: Warn,
  { rain = BUILT_IN_STORM, runOutS = 3600 }: SwmmInputOptions = {},
): string {
  const text = new InpText();
  const notes: Notes = new Tally();
  text.add(
    'TITLE',
    `Exported by draincast${network.crs ? `, in ${network.crs.replace(/\s+/g, ' ').slice(0, 80)}` : ''}`,
  );
  text.add('MAP', 'UNITS', network.crs === 'EPSG:4326' ? 'Degrees' : 'Meters');
  writeRun(text, rain, runOutS);
  if (rain === BUILT_IN_STORM) {
    text.add('TITLE', 'The rain is a built-in storm of 15 mm in an hour');
    warn('SWMM export: no rain was given, so the file has a built-in storm of 15 mm in an hour', {
      code: 'exportRain',
    });
  }

  const plan = layOut(network, notes);
  settleLevels(plan, notes);
  writeNodes(plan, { text, notes });
  writeLinks(plan.links, { text, notes });
  writeGauges(text, writeSubcatchments(plan.nodes, { text, notes }), rain);
  warnOfNotes(notes, warn);
  return text.toString();
}
