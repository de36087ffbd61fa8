import type { Tally } from '../../base/warnings.js';
import { iniSection } from '../../formats/deltares/ini.js';
import type { LinkData } from '../../network/types.js';
import type { Section } from './ini-file.js';

/** A network knows their links, but not where on them they lie. */
export function observationCrossSections(links: LinkData[], report: Tally): Section[] {
  return links.flatMap(({ id, lengthM, observationCrossSections: names = [] }) => {
    if (names.length > 0)
      report.add('Observation cross-sections are written halfway along their links', id, 'link');
    return names.map((name) =>
      iniSection('ObservationCrossSection', { name, branchId: id, chainage: lengthM / 2 }),
    );
  });
}
