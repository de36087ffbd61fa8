// Flags that only act together with others. Released scripts may give them, so they warn and do not stop the command.
import type { Command } from 'commander';
import type { Warn } from '../base/warnings.js';

type Values = Partial<Record<string, string | boolean>>;

interface Rule {
  commands: string[];
  flags: string[];
  isUnused(values: Values): boolean;
  /** Follows the flag's name. */
  reason: string;
}

const TARGETS = ['--targets', '--targets-where'];

const RULES: Rule[] = [
  {
    commands: ['nowcast'],
    flags: [
      '--report',
      '--tiles',
      '--top',
      '--threads',
      '--name',
      '--serious-m3',
      '--tolerance',
      '--idf',
    ],
    isUnused: ({ step }) => step === 'pre',
    reason: 'is for the step run',
  },
  {
    commands: ['nowcast'],
    flags: [
      ...['--rain', '--variable', '--units', '--time-zone', '--stamp', '--values', '--tip-mm'],
      ...['--zr', '--cap-mm-per-h', '--max-missing', '--zones', '--state', '--idf'],
      ...['--report', '--tiles', '--top'],
    ],
    isUnused: ({ step }) => step === 'post',
    reason: 'is for an earlier step; the step post repeats the run as it was',
  },

  {
    commands: ['hindcast', 'calibrate'],
    flags: ['--serious-m3'],
    isUnused: () => true,
    reason: 'only changes what nowcast and evaluate give',
  },
  {
    commands: ['nowcast', 'evaluate', 'partition', 'simplify'],
    flags: ['--tiles'],
    isUnused: ({ report }) => !report,
    reason: 'goes with --report',
  },
  {
    commands: ['subgraph'],
    flags: TARGETS,
    isUnused: ({ reconnect }) => reconnect !== 'patch' && reconnect !== 'dag',
    reason: 'goes with --reconnect patch or dag',
  },
  {
    commands: ['subgraph'],
    flags: ['--weight'],
    isUnused: ({ reconnect = 'none' }) => reconnect === 'none',
    reason: 'goes with --reconnect patch, mst or dag',
  },
  {
    commands: ['partition'],
    flags: ['--seed', '--resolution'],
    isUnused: ({ method }) => method !== 'louvain',
    reason: 'goes with --method louvain',
  },
  {
    commands: ['partition'],
    flags: TARGETS,
    isUnused: ({ method }) => method !== 'flowpath',
    reason: 'goes with --method flowpath',
  },
  {
    commands: ['partition', 'prune'],
    flags: ['--weight'],
    isUnused: ({ method }) => method !== 'flowpath',
    reason: 'goes with --method flowpath',
  },
  {
    commands: ['partition'],
    flags: ['--loads'],
    isUnused: ({ contract }) => !contract,
    reason: 'goes with --contract',
  },
  {
    commands: ['prune'],
    flags: ['--by'],
    isUnused: ({ limit }) => limit === undefined,
    reason: 'goes with --limit',
  },
  {
    commands: ['boundary'],
    flags: ['--name'],
    isUnused: ({ out }) => !/\.bc$/i.test(String(out)),
    reason: 'goes with an --out that ends in .bc',
  },
  {
    commands: ['cross-sections'],
    flags: ['--branch'],
    isUnused: ({ network }) => network !== undefined,
    reason: 'does not go with --network, which gives the branches',
  },
];

export function checkFlagsAct(command: Command, warn: Warn): void {
  const values = command.opts<Values>();
  const rules = RULES.filter(
    (rule) => rule.commands.includes(command.name()) && rule.isUnused(values),
  );
  for (const option of command.options) {
    if (command.getOptionValueSource(option.attributeName()) !== 'cli') continue;
    const rule = rules.find(({ flags }) => flags.includes(option.long!));
    if (rule) warn(`${option.long} is not used: it ${rule.reason}`, { code: 'unusedSetting' });
  }
}
