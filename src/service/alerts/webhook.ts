// Posts alerts, and says when to try again after a failure.
import type { Alert } from '../options.js';

const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [500, 300_000];

export class Webhook {
  private failureCount = 0;
  /** By the clock. */
  nextTryMs = 0;

  constructor(
    private readonly address: string,
    private readonly timeoutS: number,
  ) {}

  /** Gives why it was not accepted, or undefined. The address may hold a secret, so it is never told. */
  async post(alert: Alert): Promise<string | undefined> {
    const failure = await this.send(alert).catch((error: Error) =>
      error.name === 'TimeoutError'
        ? `no answer in ${this.timeoutS} s`
        : ((error.cause as NodeJS.ErrnoException | undefined)?.code ?? 'no connection'),
    );
    this.failureCount = failure === undefined ? 0 : this.failureCount + 1;
    const pauseMs = Math.min(FIRST_PAUSE_MS * 2 ** (this.failureCount - 1), LONGEST_PAUSE_MS);
    this.nextTryMs = failure === undefined ? 0 : Date.now() + pauseMs;
    return failure;
  }

  private async send(alert: Alert): Promise<string | undefined> {
    const url = new URL(this.address);
    const login =
      url.username &&
      btoa(`${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`);
    url.username = url.password = '';
    const response = await fetch(url, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        'idempotency-key': alert.id,
        ...(login && { authorization: `Basic ${login}` }),
      },
      // Chat services show `text`.
      body: JSON.stringify({ ...alert, text: alert.headline }),
      // A redirect would turn the post into a request without its body.
      redirect: 'manual',
      signal: AbortSignal.timeout(1000 * this.timeoutS),
    });
    await response.body?.cancel();
    return response.ok ? undefined : `status ${response.status}`;
  }
}
