// The options of `watch`, with their defaults, checked.
import { Faults } from '../base/errors.js';
import type { AlertOptions, AlertRule, WatchOptions } from './options.js';

const DEFAULTS = { host: '127.0.0.1', keepHours: 12, staleMin: 20, waitS: 60, refreshS: 30 };
const ALERT_DEFAULTS = { siteReachM: 100, clearAfterMin: 15, timeoutS: 5, sender: 'draincast' };
const RULE_DEFAULTS = { for: 'city', severity: 'moderate', probability: 0.5, manholes: 1 } as const;

const RANGES: Partial<Record<string, [least: number, most: number]>> = {
  port: [0, 65_535],
  keepHours: [2, 87_600],
  staleMin: [1, 1e8],
  waitS: [0, 3600],
  refreshS: [1, 3600],
  siteReachM: [1, 10_000],
  clearAfterMin: [0, 1440],
  timeoutS: [0.1, 60],
  probability: [0.01, 1],
  leadMin: [0, 10_000],
  manholes: [1, 1e7],
  volumeM3: [0, 1e9],
};

export type Rule = AlertRule & Required<Pick<AlertRule, keyof typeof RULE_DEFAULTS>>;
export type AlertSettings = Omit<AlertOptions, 'rules'> & typeof ALERT_DEFAULTS & { rules: Rule[] };
export type WatchSettings = Omit<WatchOptions, 'alerts'> &
  typeof DEFAULTS & { alerts: AlertSettings };

export async function settingsFrom(given: WatchOptions): Promise<WatchSettings> {
  const config: WatchOptions =
    given.config === undefined ? {} : (await import('./config.js')).readWatchConfig(given.config);
  const options = { ...defined(config), ...defined(given) };
  const asked = { ...defined(config.alerts), ...defined(given.alerts) };
  const rules = (asked.rules ?? [{}]).map((rule): Rule => ({ ...RULE_DEFAULTS, ...defined(rule) }));
  const settings = { ...DEFAULTS, ...options, alerts: { ...ALERT_DEFAULTS, ...asked, rules } };

  const faults = new Faults();
  const refuse = (text: string): void => faults.at(given.config ?? 'watch').badOption(text);
  for (const [key, value] of [settings, settings.alerts, ...rules].flatMap((part) =>
    Object.entries(part),
  )) {
    const [least, most] = RANGES[key] ?? [];
    if (least !== undefined && !(Number(value) >= least && Number(value) <= most!))
      refuse(`${key} is ${Number(value)}, and must be from ${least} to ${most}`);
  }
  for (const layer of ['districts', 'sites'] as const) {
    const hasRule = rules.some((rule) => rule.for === layer);
    if (hasRule !== (asked[layer] !== undefined))
      refuse(
        hasRule
          ? `a rule for ${layer} needs alerts.${layer}, their layer`
          : `alerts.${layer} needs a rule for ${layer}`,
      );
  }
  const { webhook, sender } = settings.alerts;
  if (webhook !== undefined && !(/^https?:\/\//.test(webhook) && URL.canParse(webhook)))
    refuse('alerts.webhook needs an address that starts with http:// or https://');
  if (!/^[^\s,<&]+$/.test(sender)) refuse('alerts.sender may have no spaces, commas, < or &');
  if (options.host !== undefined && options.port === undefined) refuse('host goes with port');
  if (options.once && given.port !== undefined) refuse('--once serves nothing; leave out --port');
  faults.throwIfAny();
  return settings;
}

function defined<T extends object>(options: T = {} as T): T {
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined),
  ) as T;
}
