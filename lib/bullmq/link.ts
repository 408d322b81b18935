// The connections of one worker, or of one stage of a call. BullMQ reconnects for ever, and holds even `close`
// meanwhile. So the clients are made here, where their faults are seen and they can be cut off.

import type { Redis as RedisClient, RedisOptions } from 'ioredis';

import type { Cluster } from './connection.js';
import { Redis } from './peers.js';

const PATIENCE_MS = 5000;
/** Patience is counted in ticks, so that time during which the event loop was blocked does not use it up. */
const TICK_MS = 100;

/** Without the command that failed, whose arguments may be the password. */
export function withoutCommand(error: Error): Error {
  const { code, errno, syscall, name, message } = error as NodeJS.ErrnoException;
  const facts = Object.entries({ name, code, errno, syscall }).filter(([, value]) => value !== undefined);
  return Object.assign(
    new Error(message.replace(/, with args beginning with:.*/s, '')),
    Object.fromEntries(facts),
  );
}

interface LinkUser {
  waitUntilReady(): Promise<unknown>;
  close(force: boolean): Promise<void>;
}

/** @internal */
export class Link {
  /** For BullMQ's classes, which duplicate it for their blocking reads. */
  readonly client: RedisClient;
  /** Told when Redis refuses a connection, or the user's `retryStrategy` gives up. */
  onFailure: (error: Error) => void = () => undefined;
  /** Once true, a refused connection is tried again. */
  persists = false;
  private readonly clients: RedisClient[] = [];
  private readonly waiting = new Set<(error: Error) => void>();
  private failure: Error | undefined;
  private lastError: Error | undefined;
  private closed = false;

  constructor(private readonly cluster: Cluster) {
    const { retryStrategy } = cluster.redis;
    this.client = this.connect({
      ...cluster.redis,
      lazyConnect: false,
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => {
        const delay = this.closed ? null : retryStrategy?.(attempt);
        if (typeof delay !== 'number') this.fail(this.unreachable('retryStrategy gave up'));
        return delay;
      },
    });
  }

  get isReady(): boolean {
    return this.client.status === 'ready' && !this.failure;
  }

  error(what: string, cause?: Error): Error {
    const error = new Error(`Redis at ${this.cluster.address} ${what}`, cause && { cause });
    return Object.assign(error, { code: 'ERR_NDFOLD_REDIS' });
  }

  /** Rejects if Redis refuses or stays silent, or with the signal's reason. */
  async ask<T>(request: Promise<T>, signal?: AbortSignal, patienceMs = PATIENCE_MS): Promise<T> {
    let stop: (reason: unknown) => void = () => undefined;
    const stopped = new Promise<never>((_, reject) => (stop = reject));
    const abort = (): void => {
      stop(signal?.reason);
    };
    let waitedMs = 0;
    const timer = setInterval(() => {
      if ((waitedMs += TICK_MS) >= patienceMs) stop(this.unreachable(`no answer in ${patienceMs / 1000} s`));
    }, TICK_MS);
    this.waiting.add(stop);
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    if (this.failure) stop(this.failure);
    const answer = request.catch((error: unknown) => {
      throw this.failure ?? this.refusal('a command', error as Error);
    });
    try {
      return await Promise.race([answer, stopped]);
    } finally {
      clearInterval(timer);
      this.waiting.delete(stop);
      signal?.removeEventListener('abort', abort);
    }
  }

  /** At once, and with no word to Redis, which may never answer. */
  close(...users: readonly LinkUser[]): void {
    this.closed = true;
    for (const user of users) {
      // Closed while it is still connecting, BullMQ 5 would throw that failure where nothing can catch it.
      const close = (): Promise<void> => user.close(true);
      user
        .waitUntilReady()
        .then(close, close)
        .catch(() => undefined);
    }
    for (const client of this.clients) this.cutOff(client, false);
  }

  private connect(options: RedisOptions): RedisClient {
    const client = new Redis(options);
    client.duplicate = (changes?: RedisOptions) => this.connect({ ...options, ...changes });
    client.on('connecting', () => {
      if (this.closed) this.cutOff(client, false);
    });
    client.on('error', (error: Error) => {
      this.lastError = withoutCommand(error);
      if (error.name !== 'ReplyError' || /^(LOADING|BUSY) /.test(error.message)) return;
      // After a database that does not exist, ioredis would go on in database 0.
      this.cutOff(client, this.persists);
      this.fail(this.refusal('the connection', error));
    });
    this.clients.push(client);
    return client;
  }

  private cutOff(client: RedisClient, reconnects: boolean): void {
    // With no socket to close, ioredis would keep the process alive for this long.
    const connector = Reflect.get(client, 'connector') as { disconnectTimeout?: number };
    connector.disconnectTimeout = 0;
    client.disconnect(reconnects);
    (client.stream as RedisClient['stream'] | undefined)?.destroy();
  }

  private fail(error: Error): void {
    if (this.closed || this.failure) return;
    if (!this.persists) this.failure = error;
    for (const stop of this.waiting) stop(error);
    this.onFailure(error);
  }

  private refusal(what: string, error: Error): Error {
    const cause = withoutCommand(error);
    return this.error(
      `${error.name === 'ReplyError' ? 'refused' : 'failed at'} ${what}: ${cause.message}`,
      cause,
    );
  }

  private unreachable(why: string): Error {
    const detail = this.lastError?.message ? ` (${this.lastError.message})` : '';
    return this.error(`is unreachable: ${why}${detail}`, this.lastError);
  }
}
