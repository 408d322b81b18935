import { realpathSync } from 'node:fs';

import { typeError } from '../errors.js';

/** A `redis://` or `rediss://` URL, or ioredis's options. */
export type Connection = string | Readonly<Record<string, unknown>>;

export interface ClusterOptions {
  connection: Connection;
  /** The shared folder that holds every input and output, as this machine sees it. */
  root: string;
  /** The queue's name; `ndfold` by default. */
  queue?: string | undefined;
}

export const CLUSTER_OPTIONS = ['connection', 'root', 'queue'];

const REDIS_PATIENCE_MS = 5000;

export interface Cluster {
  readonly connection: Readonly<Record<string, unknown>>;
  readonly root: string;
  readonly queue: string;
  /** For messages, so without any password. */
  readonly address: string;
}

export function toCluster(
  func: string,
  { connection, root, queue = 'ndfold' }: Partial<ClusterOptions>,
): Cluster {
  if (typeof root !== 'string')
    throw typeError(`${func}: root: expected the path of the shared folder, got ${typeof root}`);
  const isUrl =
    typeof connection === 'string' && /^rediss?:\/\//.test(connection) && URL.canParse(connection);
  if (!connection || (typeof connection !== 'object' && !isUrl))
    throw typeError(`${func}: connection: expected a redis:// URL or an object of options`);
  if (typeof connection === 'string')
    return {
      connection: { url: connection },
      root: realpathSync(root),
      queue,
      address: new URL(connection).host,
    };
  const { host = 'localhost', port = 6379 } = connection as { host?: string; port?: number };
  return { connection, root: realpathSync(root), queue, address: `${host}:${port}` };
}

export function redisError({ address }: Cluster, what: string, cause?: Error): Error {
  return Object.assign(new Error(`Redis at ${address} ${what}`, { cause }), { code: 'ERR_NDFOLD_REDIS' });
}

interface Client {
  on(event: 'error', listener: (error: Error) => void): unknown;
  close(): Promise<void>;
}

/** BullMQ reconnects for ever, and holds even `close` meanwhile. This puts a limit on that. */
export class Link {
  /** For the constructors of BullMQ's classes. */
  readonly connection: Readonly<Record<string, unknown>>;
  private readonly clients: Client[] = [];
  private lastError: Error | undefined;
  private closing = false;

  constructor(private readonly cluster: Cluster) {
    this.connection = {
      ...cluster.connection,
      retryStrategy: (attempt: number) => (this.closing ? null : Math.min(100 * attempt, 500)),
    };
  }

  add<C extends Client>(client: C): C {
    client.on('error', (error) => (this.lastError = error));
    this.clients.push(client);
    return client;
  }

  /** Rejects if Redis stays silent. */
  async ask<T>(request: Promise<T>): Promise<T> {
    let timer;
    const silence = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        const detail = this.lastError?.message ? ` (${this.lastError.message})` : '';
        reject(
          redisError(
            this.cluster,
            `is unreachable: no answer in ${REDIS_PATIENCE_MS / 1000} s${detail}`,
            this.lastError,
          ),
        );
      }, REDIS_PATIENCE_MS);
    });
    try {
      return await Promise.race([request, silence]);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Does not wait: with Redis gone, the clients end only when their next attempt fails. */
  close(): void {
    this.closing = true;
    for (const client of this.clients) client.close().catch(() => undefined);
  }
}
