// What a network can hold and the export does not write.
import type { Tally } from '../../base/warnings.js';
import { isCulvert, isWeir, type Structure } from '../../hydraulics/structure.js';
import type { Catchment, Inflow, LinkData, NetworkData, NodeData } from '../../network/types.js';

type Changes<T> = Record<string, (item: T) => unknown>;

const NODE_CHANGES: Changes<NodeData> = {
  'Outfall levels that vary are written as their mean': ({ outlet }) => outlet?.levels,
  'Q-h tables are written as their level at no flow': ({ outlet }) => outlet?.rating,
  'Flap gates of outfalls are left out': ({ outlet }) => outlet?.hasFlapGate,
  'Initial levels are left out, so the model starts dry': (node) =>
    node.initialLevelM !== undefined,
};

const INFLOW_CHANGES: Changes<Inflow> = {
  'Inflows that vary are written as their mean': ({ discharges }) => discharges,
};

const CATCHMENT_CHANGES: Changes<Catchment> = {
  'Runoff goes straight to its node, and not across another catchment': ({ runsOnto }) => runsOnto,
  "Soils follow Horton's law, with no limit to what they hold": ({ surfaces }) =>
    surfaces.some(({ infiltration: soil }) => soil?.greenAmpt ?? soil?.retentionMm ?? soil?.mostMm),
};

const LINK_CHANGES: Changes<LinkData> = {
  'Control rules and settings that vary are left out': ({ controls }) => controls?.length,
  'Overbanks get the roughness of the main channel': ({ sections = [] }) =>
    sections.some(
      ({ profile }) =>
        profile.shape === 'survey' && profile.banks?.roughnessRatios.some((ratio) => ratio !== 1),
    ),
};

const STRUCTURE_CHANGES: Changes<Structure> = {
  'Pumps get one stage, which watches only the suction side': (own) =>
    own.type === 'pump' && own.stages,
  'Pump curves are left out, so the full capacity holds': (own) => own.type === 'pump' && own.curve,
  'Pumps that wait for a rule to start them run all the time': (own) =>
    own.type === 'pump' && own.isOff && own.startLevelM === undefined,
  'Valves that are partly open are left out': (own) => isCulvert(own) && own.valve,
  'Sharp crests are written as broad ones': (own) => isWeir(own) && own.isSharp,
  'Notches are written as rectangles of their full width': (own) => isWeir(own) && own.notchShare,
};

export function noteUnwritten({ nodes, links }: NetworkData, report: Tally): void {
  const note = <T extends { id: string }>(noun: string, items: T[], changes: Changes<T>): void => {
    for (const [change, applies] of Object.entries(changes))
      for (const item of items) if (applies(item)) report.add(change, item.id, noun);
  };
  note('node', nodes, NODE_CHANGES);
  note(
    'inflow',
    nodes.flatMap(({ inflows = [] }) => inflows),
    INFLOW_CHANGES,
  );
  note(
    'catchment',
    nodes.flatMap(({ catchments = [] }) => catchments),
    CATCHMENT_CHANGES,
  );
  note('link', links, LINK_CHANGES);
  note(
    'structure',
    links.flatMap(({ structures = [] }) => structures),
    STRUCTURE_CHANGES,
  );
}
