// The options that say which Redis, which queue and which folder.

import { realpathSync } from 'node:fs';

import type { RedisOptions } from 'ioredis';

import { typeError } from '../base/errors.js';
import { Redis } from './peers.js';

/** A `redis://` or `rediss://` URL, ioredis's options, or an ioredis client, whose options are copied. */
export type Connection = string | object;

export interface ClusterOptions {
  connection: Connection;
  /** The shared folder that holds every input and output, as this machine sees it. */
  root: string;
  /** The queue's name; `ndfold` by default. */
  queue?: string | undefined;
}

export const CLUSTER_OPTIONS = ['connection', 'root', 'queue'];

/** @internal */
export interface Cluster {
  readonly redis: RedisOptions;
  /** What BullMQ's keys start with. It cannot work through ioredis's `keyPrefix`, so that comes here. */
  readonly prefix: string;
  readonly root: string;
  readonly queue: string;
  /** For messages, so without any password. */
  readonly address: string;
}

type Given = Readonly<Record<string, unknown>>;

/** The connection as options, with any URL as `url`. */
function toGiven(func: string, connection: unknown): Given {
  const refuse = (got: string): TypeError =>
    typeError(`${func}: connection: expected a redis:// URL, ioredis's options or an ioredis client${got}`);
  const url =
    typeof connection === 'string' ? connection : (connection as Partial<URL> | null | undefined)?.href;
  if (typeof url === 'string') {
    if (/^rediss?:\/\//.test(url) && URL.canParse(url)) return { url };
    throw refuse('');
  }
  if (
    typeof connection !== 'object' ||
    connection === null ||
    Array.isArray(connection) ||
    'then' in connection
  )
    throw refuse('');
  const client = connection as Given;
  if (typeof client.duplicate !== 'function')
    return { ...client, url: (client.url as Partial<URL> | undefined)?.href ?? client.url };
  if (client.isCluster) throw refuse(', got a Cluster, which is not supported');
  if (typeof client.defineCommand !== 'function') throw refuse(", got another library's client");
  const selected = (client.condition as Given | null | undefined)?.select;
  return { ...(client.options as Given), ...(selected !== undefined && { db: selected }) };
}

function addressOf({ path, sentinels, name, host, port }: RedisOptions): string {
  if (sentinels)
    return `${name ?? ''} by way of ${sentinels.map((one) => `${one.host ?? ''}:${one.port ?? ''}`).join(', ')}`;
  return path ?? `${host?.includes(':') ? `[${host}]` : (host ?? '')}:${port ?? ''}`;
}

/** @internal */
export function toCluster(
  func: string,
  { connection, root, queue = 'ndfold' }: Partial<ClusterOptions>,
): Cluster {
  if (typeof root !== 'string')
    throw typeError(`${func}: root: expected the path of the shared folder, got ${typeof root}`);
  const { url, ...given } = toGiven(func, connection);
  const retryStrategy = (attempt: number): number => Math.min(100 * attempt, 500);
  // A client that never connects merges the URL and the options in ioredis's own way.
  const rest = { host: '127.0.0.1', retryStrategy, ...given, lazyConnect: true };
  const { keyPrefix = '', ...redis } = (
    typeof url === 'string' && url !== '' ? new Redis(url, rest) : new Redis(rest)
  ).options;
  if (!Number.isInteger(redis.db ?? 0))
    throw typeError(`${func}: connection: expected a whole number for the database`);
  return {
    redis,
    prefix: `${keyPrefix}bull`,
    root: realpathSync.native(root),
    queue,
    address: addressOf(redis),
  };
}
