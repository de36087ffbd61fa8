import { counted, someOf, withThousands } from '../formats/errors.js';
import type { Audit } from '../network/operations/audit.js';
import type { DrainageArea } from '../network/operations/diagram.js';
import { describeArea, diagramRows } from '../study/diagram-picture.js';
import type { Change, SimplificationCost } from '../study/simplification-cost.js';
import type { StepResult } from '../study/steps.js';
import { formatTable } from './terminal.js';

const MOST_AREAS = 40;
const MOST_OUTFALLS = 5;

export function describeAudit(audit: Audit): string {
  const findings: [ids: string[], noun: string, finding: string][] = [
    [audit.undrained, 'node', 'with no path to an outfall'],
    [audit.adverseSlopes, 'pipe', 'with an adverse slope'],
    [audit.bottlenecks, 'bottleneck', 'below a wider pipe'],
    [audit.incompleteNodes, 'node', 'with levels or sizes missing'],
    [audit.incompleteLinks, 'link', 'with levels or sizes missing'],
  ];
  const lines = findings
    .filter(([ids]) => ids.length > 0)
    .map(([ids, noun, finding]) => `  ${counted(ids.length, noun)} ${finding}: ${someOf(ids)}`);
  return lines.length > 0
    ? `To look at (--json lists them all):\n${lines.join('\n')}`
    : 'The audit finds nothing amiss.';
}

export function describeStep({ subgraph, join, areas, cost, files }: StepResult): string {
  const lines = [
    subgraph &&
      `${subgraph.name}: ${counted(subgraph.nodes, 'node')}, ${counted(subgraph.edges, 'edge')}${subgraph.parts ? `, ${counted(subgraph.parts, 'part')}` : ''}`,
    join &&
      `Joined ${counted(join.matched, 'row')}. No row for ${counted(join.unmatchedObjects.length, 'object')}.`,
    areas && describeAreas(areas),
    cost && describeCost(cost),
    ...files.map((path) => `Wrote ${path}`),
  ];
  return lines.filter((line) => line).join('\n');
}

function describeAreas(areas: DrainageArea[]): string {
  const lines = diagramRows(areas)
    .slice(0, MOST_AREAS)
    .map(({ area, depth }) =>
      `${'  '.repeat(depth)}${area.exit} ${area.id}: ${describeArea(area, areas)}`.replace(
        /\p{Cc}/gu,
        '?',
      ),
    );
  if (areas.length > MOST_AREAS)
    lines.push(`and ${counted(areas.length - MOST_AREAS, 'more area')}`);
  return lines.join('\n');
}

function describeCost({ storm, ...cost }: SimplificationCost): string {
  const row = (label: string, { full, simplified }: Change, decimals = 0): string[] => [
    label,
    ...[full, simplified].map((value) =>
      decimals > 0 ? value.toFixed(decimals) : withThousands(value),
    ),
    full > 0 ? `${(Math.round(1000 * (simplified / full - 1)) / 10 + 0).toFixed(1)}%` : '',
  ];
  const totals = [
    ['', 'full', 'simplified', 'change'],
    row('nodes', cost.nodes),
    row('links', cost.links),
    row('runoff area (m²)', cost.runoffAreaM2),
    row('storage (m³)', cost.storageM3),
    ...cost.storageBelow.map((change) => row(`  below ${change.levelM.toFixed(2)} m`, change)),
    row('mean travel time (min)', cost.travelTimeMin, 1),
  ];
  if (!storm)
    return `${formatTable(totals)}\nWithout sizes and levels, the two cannot be compared in a storm.`;

  const largest = storm.outfalls
    .toSorted((a, b) => b.volumeM3.full - a.volumeM3.full)
    .slice(0, MOST_OUTFALLS);
  const table = formatTable([
    ...totals,
    [`in a storm of ${storm.depthMm} mm:`, '', '', ''],
    row('  outfall volume (m³)', storm.outfallVolumeM3),
    ...largest.map(({ id, peakFlowM3PerS }) => row(`  peak at ${id} (m³/s)`, peakFlowM3PerS, 3)),
    row('  flood volume (m³)', storm.floodVolumeM3),
    row('  nodes at risk', storm.nodesAtRisk),
  ]);
  const [mean, most] = [storm.meanProbabilityChange, storm.largestProbabilityChange].map((value) =>
    value.toFixed(3),
  );
  return `${table}\nAt the nodes kept, the probability of flooding changes by ${mean} on average, and ${most} at most.`;
}
