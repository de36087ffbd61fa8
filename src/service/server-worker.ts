// The server has a thread of its own, so that it answers while a run computes.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { parentPort, workerData } from 'node:worker_threads';
import { answerTo } from './server.js';

const { root, host, port } = workerData as { root: string; host: string; port: number };
const server = createServer(({ method = '', url = '' }, response) => {
  const { status, type, body } = answerTo(method, url, root, Date.now());
  response.writeHead(status, {
    'content-type': type,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
    allow: 'GET, HEAD',
  });
  response.end(body);
});
server.listen(port, host, () => parentPort!.postMessage((server.address() as AddressInfo).port));
