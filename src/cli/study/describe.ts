import { counted, someOf } from '../../base/errors.js';
import { describeArea, diagramRows } from '../../study/diagram-picture.js';
import type { Audit } from '../../study/operations/audit.js';
import type { DrainageArea } from '../../study/operations/diagram.js';
import { costTable } from '../../study/simplify/cost-table.js';
import type { SimplificationCost } from '../../study/simplify/cost.js';
import type { StepResult } from '../../study/steps.js';
import { formatTable, printable } from '../terminal.js';

const MOST_AREAS = 40;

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
      printable(`${'  '.repeat(depth)}${area.exit} ${area.id}: ${describeArea(area, areas)}`),
    );
  if (areas.length > MOST_AREAS)
    lines.push(`and ${counted(areas.length - MOST_AREAS, 'more area')}`);
  return lines.join('\n');
}

function describeCost(cost: SimplificationCost): string {
  const { storm } = cost;
  const table = formatTable(costTable(cost));
  if (!storm) return `${table}\nWithout sizes and levels, the two cannot be compared in a storm.`;
  const [mean, most] = [storm.meanProbabilityChange, storm.largestProbabilityChange].map((value) =>
    value.toFixed(3),
  );
  return `${table}\nAt the nodes kept, the probability of flooding changes by ${mean} on average, and ${most} at most.`;
}
