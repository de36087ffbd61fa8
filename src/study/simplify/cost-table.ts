import { withThousands } from '../../base/errors.js';
import type { Change, SimplificationCost } from './cost.js';

const MOST_OUTFALLS = 5;

/** The full and the simplified model side by side, under a row of headings. */
export function costTable({ storm, ...cost }: SimplificationCost): string[][] {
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
  if (!storm) return totals;

  const largest = storm.outfalls
    .toSorted((a, b) => b.volumeM3.full - a.volumeM3.full)
    .slice(0, MOST_OUTFALLS);
  return [
    ...totals,
    [`in a storm of ${storm.depthMm} mm:`, '', '', ''],
    row('  outfall volume (m³)', storm.outfallVolumeM3),
    ...largest.map(({ id, peakFlowM3PerS }) => row(`  peak at ${id} (m³/s)`, peakFlowM3PerS, 3)),
    row('  flood volume (m³)', storm.floodVolumeM3),
    row('  nodes at risk', storm.nodesAtRisk),
  ];
}
