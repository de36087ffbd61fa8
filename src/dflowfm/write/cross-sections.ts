import type { Tally } from '../../base/warnings.js';
import { iniSection, type IniValue } from '../../formats/deltares/ini.js';
import type { Friction } from '../../hydraulics/friction.js';
import type { Profile } from '../../hydraulics/profile.js';
import type { LinkData } from '../../network/types.js';
import { IdPool } from './ids.js';
import type { Section } from './ini-file.js';

/** Collects the definitions that locations and structures use: one per profile and friction. */
export class DefinitionWriter {
  readonly sections: Section[] = [];
  private readonly idsByContent = new Map<string, string>();
  private readonly ids = new IdPool();

  idOf(profile: Profile, friction: Friction): string {
    const key = `${JSON.stringify(profile)} ${friction.law} ${friction.value}`;
    if (this.idsByContent.has(key)) return this.idsByContent.get(key)!;

    const id = this.ids.take(profile.id);
    this.idsByContent.set(key, id);
    this.sections.push(iniSection('Definition', { id, ...definitionOf(profile, friction) }));
    return id;
  }
}

function definitionOf(profile: Profile, { law, value }: Friction): Record<string, IniValue> {
  const friction = { frictionType: law, frictionValue: value };
  switch (profile.shape) {
    case 'circle':
      return { type: 'circle', diameter: profile.diameterM, ...friction };
    case 'rectangle':
      return {
        type: 'rectangle',
        width: profile.widthM,
        height: profile.heightM,
        closed: Number(profile.isClosed),
        ...friction,
      };
    case 'table':
      return {
        type: 'zw',
        numLevels: profile.levelsM.length,
        levels: profile.levelsM,
        flowWidths: profile.flowWidthsM,
        totalWidths: profile.totalWidthsM,
        closed: Number(profile.isClosed),
        ...friction,
      };
    case 'survey':
      return {
        type: 'yz',
        yzCount: profile.offsetsM.length,
        yCoordinates: profile.offsetsM,
        zCoordinates: profile.levelsM,
        conveyance: 'lumped',
        sectionCount: 1,
        frictionPositions: [profile.offsetsM[0], profile.offsetsM[profile.offsetsM.length - 1]],
        frictionTypes: law,
        frictionValues: value,
      };
  }
}

export function locationSections(links: LinkData[], definitions: DefinitionWriter): Section[] {
  const ids = new IdPool();
  return links.flatMap(({ id, sections = [] }) =>
    sections.map(({ chainageM, shiftM, profile, friction }, i) =>
      iniSection('CrossSection', {
        id: ids.take(`${id}_${i + 1}`),
        branchId: id,
        chainage: chainageM,
        shift: shiftM,
        definitionId: definitions.idOf(profile, friction),
      }),
    ),
  );
}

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
