import { resolve } from 'node:path';
import { counted, withThousands } from '../base/errors.js';
import { groupBy } from '../base/lists.js';
import { formatIso, MS_PER_MINUTE, parseT0 } from '../formats/text/dates.js';
import type { Account } from '../model/account.js';
import type { NetworkSummary } from '../network/summary.js';
import type { NodeForecast } from '../nowcast/forecast.js';
import { countNotes } from '../nowcast/output/run-record.js';
import type { NowcastResult } from '../nowcast/output/write-run.js';
import { describeStatus } from '../nowcast/status.js';
import { formatTable, printable } from './terminal.js';

export function describeNetwork(summary: NetworkSummary): string {
  return formatTable([
    ['nodes', withThousands(summary.nodes)],
    ['manholes', withThousands(summary.manholes)],
    ['outfalls', withThousands(summary.outfalls)],
    ['undrained nodes', withThousands(summary.undrainedNodes)],
    ['links', withThousands(summary.links)],
    ...Object.entries(summary.structures).map(([type, count]) => [
      `${type}s`,
      withThousands(count),
    ]),
    ['length (m)', withThousands(summary.totalLengthM)],
    ['runoff area (m²)', withThousands(summary.runoffAreaM2)],
    ['storage (m³)', withThousands(summary.storageM3)],
  ]);
}

export function describeAccount(account: Account | undefined): string {
  if (!account) return 'The model has no account of its source; build it again to get one.';
  const { read, assumed, doubtful, notModelled, notNeeded } = account;
  const parts = {
    Read: read,
    Assumed: assumed,
    'To check': doubtful,
    'Not modelled': notModelled.length > 0 ? notModelled : ['Nothing that was found in the source'],
    'Not needed for a flood': notNeeded.length > 0 ? [notNeeded.join(', ')] : [],
  };
  return Object.entries(parts)
    .filter(([, lines]) => lines.length > 0)
    .map(([heading, lines]) => [`${heading}:`, ...lines.map(asItem)].join('\n'))
    .join('\n');
}

function asItem(text: string): string {
  return `  - ${text.split('\n').map(printable).join('\n    ')}`;
}

/** Files that differ only in their last number stand on one line. */
export function describeFiles(paths: string[]): string {
  const families = groupBy(paths, (path) => path.replace(/\d+(?=\.\w+$)/, '*'));
  const lines = [...families].flatMap(([family, own]) =>
    own.length > 2 ? `${family} (${own.length} files)` : own,
  );
  const page = paths.find((path) => path.endsWith('.html'));
  const list = ['Written:', ...lines.filter((line) => line !== page)].join('\n  ');
  return page === undefined ? list : `${list}\n\nOpen the map in a browser:\n  ${resolve(page)}`;
}

export function describeNowcast({ t0, forecast, files }: NowcastResult, top: number): string {
  const t0Ms = parseT0(t0);
  const percent = (probability = 0): string => `${Math.round(100 * probability)}%`;
  const when = ({ floodTimeMs }: NodeForecast): string[] =>
    floodTimeMs === undefined
      ? ['', '']
      : [
          formatIso(floodTimeMs).slice(11, 16),
          `${Math.round((floodTimeMs - t0Ms) / MS_PER_MINUTE)} min`,
        ];

  const volumes = ({
    floodVolumeM3,
    floodVolumeP10M3 = 0,
    floodVolumeP90M3 = 0,
  }: NodeForecast): string[] =>
    floodVolumeM3 === undefined
      ? []
      : [
          withThousands(floodVolumeM3),
          `${withThousands(floodVolumeP10M3)} to ${withThousands(floodVolumeP90M3)}`,
        ];
  const atRisk = forecast.mostAtRisk(top).filter(({ mean }) => percent(mean) !== '0%');
  const table = formatTable([
    [
      'node',
      'probability',
      'members, 10-90%',
      'time (UTC)',
      'lead time',
      ...(forecast.water ? ['volume (m³)', 'members, 10-90%'] : []),
    ],
    ...atRisk.map((node) => [
      node.id,
      percent(node.mean),
      `${percent(node.p10)} to ${percent(node.p90)}`,
      ...when(node),
      ...volumes(node),
    ]),
  ]);
  const heading =
    `Nowcast for ${formatIso(t0Ms)}: ${counted(forecast.nodeIds.length, 'node')}, ` +
    `${counted(forecast.memberIds.length, 'member')}, ${forecast.isCalibrated ? '' : 'un'}calibrated model`;
  const skipped = countNotes(forecast)
    .filter(({ isPredicted }) => !isPredicted)
    .map(({ nodes, note }) => `No prediction for ${counted(nodes, 'node')}: ${note}`);
  return [
    `${heading}\n${printable(describeStatus(forecast))}`,
    atRisk.length > 0
      ? `Most at risk:\n${table}`
      : forecast.status === 'good'
        ? 'No node is at risk of flooding.'
        : 'This run shows no flooding, but it is degraded, so that is no all-clear.',
    skipped.join('\n'),
    describeFiles(files),
  ]
    .filter((paragraph) => paragraph !== '')
    .join('\n\n');
}
