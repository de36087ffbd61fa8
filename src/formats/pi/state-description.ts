import { inputError } from '../../base/errors.js';
import { childrenNamed, childText, readXml, serializeXml, xmlElement } from '../markup/xml.js';
import { checkRoot, PI_NAMESPACE, piTime } from './common.js';

/** Where FEWS puts a module's state, and where it collects the next one. */
export interface StateDescription {
  id: string;
  locations: { type: 'file' | 'directory'; read: string; write: string }[];
}

export function readStateDescription(path: string): StateDescription {
  const root = checkRoot(path, readXml(path), 'State', 'a FEWS state description');
  const locations = childrenNamed(root, 'stateLoc').map((element) => ({
    type: element.attributes.type === 'directory' ? ('directory' as const) : ('file' as const),
    read: childText(element, 'readLocation') ?? '',
    write: childText(element, 'writeLocation') ?? '',
  }));
  if (locations.length === 0 || locations.some(({ read, write }) => !read || !write))
    throw inputError(path).missingData(
      'expected a stateLoc with a readLocation and a writeLocation',
    );
  return { id: childText(root, 'stateId') || 'warm', locations };
}

export function serializeStateDescription(
  { id, locations }: StateDescription,
  timeMs: number,
  zoneHours: number,
): string {
  return serializeXml(
    xmlElement('State', { xmlns: PI_NAMESPACE, version: '1.2' }, [
      xmlElement('stateId', {}, id),
      xmlElement('timeZone', {}, String(zoneHours)),
      xmlElement('dateTime', piTime(timeMs, zoneHours)),
      ...locations.map(({ type, read, write }) =>
        xmlElement('stateLoc', { type }, [
          xmlElement('readLocation', {}, read),
          xmlElement('writeLocation', {}, write),
        ]),
      ),
    ]),
  );
}
