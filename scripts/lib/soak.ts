// Replays one series of radar frames through `watch` twice: undisturbed, and with bad deliveries and kills.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { sumOf } from '../../src/base/numbers.js';
import { namesIn } from '../../src/base/paths.js';
import { formatT0, normalT0 } from '../../src/formats/text/dates.js';
import { asHex } from '../../src/nowcast/output/provenance.js';
import { outputPath } from '../../src/nowcast/output/write-run.js';
import { stampIn } from '../../src/rain/radar/feed-files.js';
import { type Ledger, readLedger } from '../../src/service/ledger.js';
import type { Alert } from '../../src/service/options.js';
import { Random } from '../../src/statistics/random.js';
import { CLI } from '../bench/measure.js';

export interface SoakPlan {
  /** A run folder that has only a model. It is copied. */
  root: string;
  scratch: string;
  /** Five minutes apart, the oldest first. Each name has its time. */
  frames: [name: string, content: Buffer][];
  kills: number;
}

export interface SoakResult {
  /** Of the frames that both runs got. */
  cycles: number;
  faults: Record<'late' | 'missing' | 'repeated' | 'halfWritten' | 'kills', number>;
  /** The T0s whose results were held against each other, and those that differed. */
  compared: number;
  differing: string[];
  /** Alerts about floods, as "kind T0": of the undisturbed run, and as the webhook got them. */
  expectedAlerts: string[];
  receivedAlerts: string[];
  /** Ids that the watcher made and the webhook never got; and posts that repeated an id. */
  lostIds: string[];
  repeatedPosts: number;
  /** The bytes in the run folder after each tenth of the replay. */
  diskBytes: number[];
}

const CONFIG = 'members: 4\nleadMin: 30\nkeepHours: 3\nstaleMin: 100000000\n';
const LONGEST_WAIT_MS = 120_000;

export async function soak({ root, scratch, frames: all, kills }: SoakPlan): Promise<SoakResult> {
  const random = new Random(17);
  const frames = all.filter((_, i) => i < 3 || i >= all.length - 3 || random.next() > 0.03);
  const faults = {
    late: 0,
    missing: all.length - frames.length,
    repeated: 0,
    halfWritten: 0,
    kills: 0,
  };
  const [calm, rough] = ['calm', 'rough'].map((name) => {
    cpSync(root, join(scratch, name), { recursive: true });
    mkdirSync(join(scratch, name, 'feed'));
    return join(scratch, name);
  });
  const watching = (folder: string): string[] => [
    CLI,
    'watch',
    folder,
    '--radar',
    join(folder, 'feed'),
    '--config',
    join(folder, 'watch.yaml'),
  ];
  writeFileSync(join(calm, 'watch.yaml'), CONFIG.replace('keepHours: 3', 'keepHours: 10000'));
  for (const [name, content] of frames) writeFileSync(join(calm, 'feed', name), content);
  const { status, stderr } = spawnSync(process.execPath, [...watching(calm), '--once'], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);

  const posts: Alert[] = [];
  let child: ChildProcess;
  let restarting = Promise.resolve();
  const start = (): ChildProcess => spawn(process.execPath, watching(rough), { stdio: 'ignore' });
  const kill = (): Promise<void> =>
    (restarting = restarting.then(async () => {
      faults.kills++;
      child.kill('SIGKILL');
      await once(child, 'exit');
      child = start();
    }));
  const server = createServer((request, response) => {
    void request.toArray().then(async (parts: Buffer[]) => {
      posts.push(JSON.parse(Buffer.concat(parts).toString()) as Alert);
      // The worst moment: the alert has arrived, and the watcher does not know.
      if (posts.length % 4 === 1) await kill();
      response.end();
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  writeFileSync(
    join(rough, 'watch.yaml'),
    `${CONFIG}alerts:\n  webhook: http://127.0.0.1:${(server.address() as AddressInfo).port}/\n`,
  );

  const [differing, compared, diskBytes] = [new Set<string>(), new Set<string>(), [] as number[]];
  const t0Of = (name: string): string => formatT0(stampIn(name)!);
  const compare = (name: string): void => {
    const [a, b] = [calm, rough].map((folder) => outputPath(folder, t0Of(name), 'nodes.csv'));
    compared.add(t0Of(name));
    if (!existsSync(b) || !readFileSync(a).equals(readFileSync(b))) differing.add(t0Of(name));
  };
  const until = async (isDone: (ledger: Ledger) => boolean): Promise<void> => {
    for (const endMs = Date.now() + LONGEST_WAIT_MS; !isDone(readLedger(rough)); await delay(10))
      if (Date.now() > endMs) throw new Error('The watcher has stopped working');
  };
  const sent: string[] = [];
  const send = async ([name, content]: SoakPlan['frames'][number]): Promise<void> => {
    const path = join(rough, 'feed', name);
    if (random.next() < 0.05) {
      faults.halfWritten++;
      writeFileSync(path, content.subarray(0, Math.floor(random.next() * content.length)));
      await delay(random.between(0, 400));
    }
    writeFileSync(path, content);
    sent.push(name);
  };
  const signatureOf = ([name, content]: SoakPlan['frames'][number]): string =>
    asHex(crc32(`${name} ${asHex(crc32(content))}`));

  child = start();
  try {
    const killAt = new Set(
      Array.from({ length: kills }, (_, i) => Math.floor(((i + 0.5) * frames.length) / kills)),
    );
    const held = new Map<number, number[]>();
    for (const [i, frame] of frames.entries()) {
      const dueAt = i + 1 + Math.floor(3 * random.next());
      if (i > 2 && dueAt < frames.length && random.next() < 0.05) {
        faults.late++;
        held.set(dueAt, [...(held.get(dueAt) ?? []), i]);
      } else await send(frame);
      for (const late of held.get(i) ?? []) await send(frames[late]);
      if (i > 2 && sent.includes(frames[i - 2][0]) && random.next() < 0.05) {
        faults.repeated++;
        await send(frames[i - 2]);
      }
      if (killAt.has(i)) await delay(random.between(90, 200)).then(kill);
      const recent = frames
        .slice(Math.max(0, i - 4), i + 1)
        .filter(([name]) => sent.includes(name));
      await until(({ done }) => recent.every((own) => done[t0Of(own[0])] === signatureOf(own)));
      // By now no late frame can change this one any more.
      if (i >= 8) compare(frames[i - 8][0]);
      if (i >= 48) rmSync(join(rough, 'feed', frames[i - 48][0]));
      if ((i + 1) % Math.ceil(frames.length / 10) === 0) diskBytes.push(bytesIn(rough));
    }
    await until(({ outbox }) => outbox.length === 0);
    for (const [name] of frames.slice(-8)) compare(name);
  } finally {
    await restarting;
    child!.kill('SIGKILL');
    server.close();
  }

  const firsts = [...new Map(posts.map((alert) => [alert.id, alert])).values()];
  return {
    ...{
      cycles: frames.length,
      faults,
      compared: compared.size,
      differing: [...differing],
      diskBytes,
    },
    expectedAlerts: capFilesIn(calm).map(({ label }) => label),
    receivedAlerts: firsts.map(({ kind, t0 }) => `${kind} ${normalT0(t0!)}`),
    lostIds: capFilesIn(rough).flatMap(({ id }) =>
      firsts.some((alert) => alert.id === id) ? [] : id,
    ),
    repeatedPosts: posts.length - firsts.length,
  };
}

function capFilesIn(root: string): { id: string; label: string }[] {
  const folder = join(root, 'output', 'alerts');
  return namesIn(folder)
    .filter((name) => name.endsWith('.xml'))
    .map((name) => {
      const kind = readFileSync(join(folder, name), 'utf8').includes('AllClear')
        ? 'cleared'
        : 'raised';
      return { id: name.slice(13, -4), label: `${kind} ${name.slice(0, 12)}` };
    });
}

function bytesIn(folder: string): number {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return sumOf(names, (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0);
}
