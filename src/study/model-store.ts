import { basename, resolve } from 'node:path';
import type { Warn } from '../base/warnings.js';
import type { Account } from '../model/account.js';
import { compileModel } from '../model/compile-model.js';
import type { Model } from '../model/model.js';
import { contentHash } from '../model/store/data-file.js';
import { readManifest } from '../model/store/manifest.js';
import { saveModel } from '../model/store/save.js';
import { rowsById } from '../network/node-table.js';
import { parseNetwork, serializeNetwork } from '../network/serialize.js';
import type { NetworkData } from '../network/types.js';

/** A network as it was when it was read, with the nowcast model that belongs to it. */
export interface Origin {
  root: string;
  model: Model;
  networkText: string;
}

export function fingerprintOf(origin: Origin | undefined): string | undefined {
  return origin && contentHash(origin.networkText);
}

const withoutProperties = ({ crs, nodes, links }: NetworkData): string =>
  serializeNetwork({ crs, nodes: nodes.map(sorted), links: links.map(sorted) });

/** Without its properties, and with its keys in one order. */
function sorted<T extends object>(item: T): T {
  const entries = Object.entries(item).filter(([key]) => key !== 'properties');
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1))) as T;
}

/** The origin's model, calibration and all, while only properties have changed. Otherwise a new, uncalibrated one. */
export function modelFor(
  network: NetworkData,
  origin: Origin | undefined,
  name: string,
  warn: Warn,
): Model {
  if (
    origin &&
    withoutProperties(network) === withoutProperties(parseNetwork(origin.root, origin.networkText))
  )
    return origin.model;
  const { model } = compileModel(network, { name }, warn);
  if (!origin) return model;

  const { table, routingStepS, returnPeriods, isPartial, isCalibrated } = origin.model;
  if (isCalibrated)
    warn('The network has changed, so its calibration no longer holds; calibrate it again', {
      code: 'calibrationLost',
    });
  const rows = rowsById(table);
  const kept = model.table.ids.map((id) => rows.get(id) ?? -1);
  const keptTexts = (key: 'rainZones' | 'placeNames'): string[] | undefined => {
    const before = origin.model[key];
    return before ? kept.map((row, i) => before[row] || (model[key]?.[i] ?? '')) : model[key];
  };
  return {
    ...model,
    hasOldNetwork: origin.model.hasOldNetwork,
    routingStepS,
    returnPeriods,
    isPartial: isPartial || kept.filter((row) => row >= 0).length < table.ids.length,
    rainZones: keptTexts('rainZones'),
    placeNames: keptTexts('placeNames'),
  };
}

export function saveNetwork(
  root: string,
  network: NetworkData,
  origin: Origin | undefined,
  { force, account }: { force: boolean; account?: Account },
  warn: Warn,
): Origin {
  const model = modelFor(network, origin, basename(resolve(root)), warn);
  const isSameModel = model === origin?.model && resolve(root) === resolve(origin.root);
  const networkText = serializeNetwork(network);
  if (isSameModel && networkText === origin.networkText) return origin;
  saveModel(
    root,
    { ...model, account },
    {
      networkFile: Buffer.from(networkText),
      replaces: force ? 'any' : isSameModel ? 'own' : 'uncalibrated',
    },
  );
  return { root, model: { ...model, account, stored: readManifest(root)!.stored }, networkText };
}
