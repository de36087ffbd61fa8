import { serializeXml, xmlElement as element, type XmlElement } from '../../formats/xml.js';
import { FNM_FILE } from './runoff.js';

const COUPLING_STEP_S = 60;

/** Couples the runoff model in `rr/` to the flow model in `dflowfm/`. */
export function dimrConfig(mduName: string, catchmentIds: string[], durationS: number): string {
  const component = (name: string, library: string, inputFile: string): XmlElement =>
    element('component', { name }, [
      element('library', {}, library),
      element('workingDir', {}, name),
      element('inputFile', {}, inputFile),
    ]);
  const items = catchmentIds.map((id) =>
    element('item', {}, [
      element('sourceName', {}, `catchments/${id}/water_discharge`),
      element('targetName', {}, `laterals/${id}/water_discharge`),
    ]),
  );
  const runoffFirst = element('startGroup', {}, [
    element('time', {}, `0 ${COUPLING_STEP_S} ${durationS}`),
    element('start', { name: 'rr' }),
    element('coupler', { name: 'rr_to_flow' }),
  ]);
  return serializeXml(
    element('dimrConfig', { xmlns: 'http://schemas.deltares.nl/dimr' }, [
      element('documentation', {}, [
        element('fileVersion', {}, '1.2'),
        element('createdBy', {}, 'draincast'),
      ]),
      element('control', {}, [
        element('parallel', {}, [runoffFirst, element('start', { name: 'dflowfm' })]),
      ]),
      component('rr', 'rr_dll', FNM_FILE),
      component('dflowfm', 'dflowfm', mduName),
      element('coupler', { name: 'rr_to_flow' }, [
        element('sourceComponent', {}, 'rr'),
        element('targetComponent', {}, 'dflowfm'),
        ...items,
      ]),
    ]),
  );
}
