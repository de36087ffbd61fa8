import type { Control, Gauge } from '../../network/controls.js';
import type { LinkData } from '../../network/types.js';

const NODE_GAUGES: Gauge['of'][] = ['levelM', 'inflowM3PerS'];

/** The ids of the nodes and links that controls read or operate. */
export function usedByControls(links: LinkData[]): Record<'nodes' | 'links', Set<string>> {
  const used = { nodes: new Set<string>(), links: new Set<string>() };
  for (const link of links) {
    if (!link.controls?.length) continue;
    used.links.add(link.id);
    for (const { of, id } of link.controls.flatMap(gaugesOf))
      if (id !== undefined) used[NODE_GAUGES.includes(of) ? 'nodes' : 'links'].add(id);
  }
  return used;
}

function gaugesOf({ when, to, otherwise }: Control): Gauge[] {
  const compared = when
    .flat()
    .flatMap(({ gauge, than }) => (typeof than === 'number' ? gauge : [gauge, than]));
  const followed = [to, otherwise].flatMap((target) =>
    typeof target === 'object' && 'gauge' in target ? target.gauge : [],
  );
  return [...compared, ...followed];
}
