import { serializeXml, type XmlElement, xmlElement as element } from '../../formats/markup/xml.js';
import { FNM_FILE } from './fnm.js';
import type { Lateral } from './nodes.js';

export const COUPLING_STEP_S = 60;

/** Couples the runoff model in `rr/` to the flow model in `dflowfm/`. */
export function dimrConfig(mduName: string, laterals: Lateral[], durationS: number): string {
  const component = (name: string, library: string, inputFile: string): XmlElement =>
    element('component', { name }, [
      element('library', {}, library),
      element('workingDir', {}, name),
      element('inputFile', {}, inputFile),
    ]);
  const items = laterals
    .filter(({ catchmentId }) => catchmentId !== undefined)
    .map(({ id, catchmentId }) =>
      element('item', {}, [
        element('sourceName', {}, `catchments/${catchmentId}/water_discharge`),
        element('targetName', {}, `laterals/${id}/water_discharge`),
      ]),
    );
  const runoffFirst = element('startGroup', {}, [
    element('time', {}, `0 ${COUPLING_STEP_S} ${durationS}`),
    element('start', { name: 'rr' }),
    element('coupler', { name: 'rr_to_flow' }),
  ]);
  const flow = element('start', { name: 'dflowfm' });
  const flowComponent = component('dflowfm', 'dflowfm', mduName);
  const coupled = [
    element('control', {}, [element('parallel', {}, [runoffFirst, flow])]),
    component('rr', 'rr_dll', FNM_FILE),
    flowComponent,
    element('coupler', { name: 'rr_to_flow' }, [
      element('sourceComponent', {}, 'rr'),
      element('targetComponent', {}, 'dflowfm'),
      ...items,
    ]),
  ];
  return serializeXml(
    element('dimrConfig', { xmlns: 'http://schemas.deltares.nl/dimr' }, [
      element('documentation', {}, [
        element('fileVersion', {}, '1.2'),
        element('createdBy', {}, 'draincast'),
      ]),
      ...(items.length > 0 ? coupled : [element('control', {}, [flow]), flowComponent]),
    ]),
  );
}
