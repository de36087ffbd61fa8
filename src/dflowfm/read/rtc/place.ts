// Puts real-time control on the structures that the DIMR file couples to it.
import { counted, Faults, quoted } from '../../../base/errors.js';
import { groupBy } from '../../../base/lists.js';
import { highest } from '../../../base/numbers.js';
import { isWeir } from '../../../hydraulics/structure.js';
import type { Control, Gauge, Target } from '../../../network/controls.js';
import type { NetworkData, NodeData } from '../../../network/types.js';
import type { Coupling, Steering } from '../dimr.js';
import { nodeFloorsM } from '../initial-level.js';
import type { ModelFiles } from '../model-files.js';
import { KNOB_BY_KEY, type PlacedStructure } from '../structures.js';
import { refuse, RtcConfig } from './config.js';
import { controlsOf } from './rules.js';

/** What D-RTC can steer and watch, by the model's own ids. */
interface Parts {
  network: NetworkData;
  structures: Map<string, PlacedStructure>;
  nodeByPoint: Map<string, NodeData>;
}

/** A structure gets all of its rules or none, since some of them would mislead. */
export function placeRealTimeControl(files: ModelFiles, coupling: Coupling, parts: Parts): void {
  const { rtcFolder, steerings, sourceByInput } = coupling;
  const gauge = (input: string): Gauge => gaugeOf(sourceByInput.get(input) ?? input, parts);
  let config: RtcConfig | undefined;
  const idsByReason = new Map<string, string[]>();
  for (const [id, own] of groupBy(steerings, ({ structureId }) => structureId)) {
    const faults = new Faults();
    faults.attempt(() => {
      const placed = parts.structures.get(id) ?? refuse('not on the 1D network');
      config ??= new RtcConfig(
        rtcFolder ?? refuse('no rtcToolsConfig.xml was found'),
        files.clock.zoneMs,
        gauge,
      );
      steer(placed, own, config);
    });
    const reason = faults.all.at(0)?.message;
    if (reason !== undefined) idsByReason.set(reason, [...(idsByReason.get(reason) ?? []), id]);
  }

  const ids = [...idsByReason.values()].flat();
  const list = [...idsByReason].map(([reason, own]) => `${own.map(quoted).join(', ')} (${reason})`);
  if (ids.length > 0)
    files.warn(
      `The real-time control of ${counted(ids.length, 'structure')} is left out, so the structure file's settings hold; for 'realtime' there, a pump stands still, a crest lies on the bed and a gate is open: ${list.join('; ')}`,
      { code: 'controlLeftOut', ids },
    );
}

function steer(
  { link, structure }: PlacedStructure,
  steerings: Steering[],
  config: RtcConfig,
): void {
  const controls = steerings.flatMap(({ key, output }): Control[] => {
    const sets = KNOB_BY_KEY.get(key);
    const fits = sets === 'capacityM3PerS' ? structure.type === 'pump' : isWeir(structure);
    if (!sets || !fits) refuse(`it sets ${key}`);
    return controlsOf(output, config).map((own) => ({ ...own, structureId: structure.id, sets }));
  });
  if (structure.type === 'pump') {
    const { stages = [] } = structure;
    if (stages.length > 1) refuse('a pump with several stages');
    const capacitiesM3PerS = controls.flatMap(({ to }) => valuesOf(to!));
    if (capacitiesM3PerS.some((capacity) => capacity < 0)) refuse('a negative capacity');
    // The drainage goes by this one number, and the file may well have the pump at rest.
    const mostM3PerS = highest([structure.capacityM3PerS, ...capacitiesM3PerS]);
    for (const part of [structure, ...stages]) part.capacityM3PerS = mostM3PerS;
  }
  link.controls = [...controls, ...(link.controls ?? [])];
}

function valuesOf(target: Target): number[] {
  if (typeof target === 'number') return [target];
  if ('forcing' in target) return target.forcing.series?.values ?? [];
  return 'ys' in target ? target.ys : [];
}

/** `source` is as in `observations/name/water_level`. */
function gaugeOf(source: string, { network, nodeByPoint }: Parts): Gauge {
  const [, kind, name, quantity] = /^(\w+)\/(.+)\/(\w+)$/.exec(source) ?? [];
  const node = kind === 'observations' ? nodeByPoint.get(name) : undefined;
  if (node && quantity === 'water_level') return { of: 'levelM', id: node.id };
  const zero = node && quantity === 'water_depth' ? nodeFloorsM(network).get(node.id) : undefined;
  if (zero !== undefined) return { of: 'levelM', id: node!.id, zero };
  return refuse(`it reads ${quoted(source)}`);
}
