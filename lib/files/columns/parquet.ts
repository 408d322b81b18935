// Parquet, through hyparquet. That library is asynchronous, so it runs on a thread while this one waits, and
// asks this one for the bytes that it needs.

import { join } from 'node:path';
import type * as Threads from 'node:worker_threads';
import type { DType, TypedArray } from '../../../types/dtypes.js';
import { checkInterrupt } from '../../addon/interrupt.js';
import { toDType, type Options } from '../../args/options.js';
import { typeError, ValueError } from '../../base/errors.js';
import { findPeer } from '../../base/peers.js';
import { keyOfNumberedTexts } from '../../compute/keys/text-keys.js';
import { BOOL, INT32 } from '../../view/dtypes.js';
import { viewOfStorage } from '../../view/view.js';
import type { Source } from '../io/readers.js';
import { toTableSettings, type ColumnType } from '../text/settings.js';
import { asColumnType, withGaps, type ColumnValues } from './casting.js';

export type ParquetColumn = { readonly name: string } & (
  | { readonly dtype: DType; readonly values: TypedArray; readonly gaps: Uint8Array }
  | { readonly texts: (string | null)[]; readonly codes: Int32Array }
);

export type ParquetMessage =
  | { readonly start: number; readonly end: number }
  | { readonly columns: ParquetColumn[] }
  | { readonly error: string };

export interface ParquetJob {
  readonly library: string;
  /** hyparquet-compressors, if it is installed. */
  readonly codecs: string | undefined;
  readonly size: number;
  readonly names: readonly string[] | undefined;
  readonly maxRows: number;
  readonly maxBytes: number;
  readonly port: Threads.MessagePort;
  /** Counts the messages that have been sent to the waiting thread. */
  readonly sent: Int32Array;
}

const PARQUET_OPTIONS = ['columns', 'maxRows', 'maxBytes', 'fillValue', 'guess'];

function converse(
  source: Source,
  job: Omit<ParquetJob, 'port' | 'sent'>,
  onProgress?: (share: number) => void,
): ParquetColumn[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and seldom needed
  const { MessageChannel, Worker, receiveMessageOnPort } = require('node:worker_threads') as typeof Threads;
  const { port1: port, port2 } = new MessageChannel();
  const sent = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(join(__dirname, 'parquet-thread.js'), {
    workerData: { ...job, port: port2, sent },
    transferList: [port2],
    execArgv: [],
  });
  worker.on('error', () => undefined).unref();
  try {
    for (let received = 0; ; received++) {
      while (Atomics.wait(sent, 0, received, 100) === 'timed-out') checkInterrupt();
      const message = receiveMessageOnPort(port)?.message as ParquetMessage;
      if ('error' in message) throw new ValueError(message.error);
      if ('columns' in message) return message.columns;
      const bytes = new Uint8Array(Math.max(0, Math.min(message.end, source.size) - message.start));
      source.readAt(bytes, Math.max(0, message.start));
      // The first reads are of the index at the file's end.
      if (received > 1) onProgress?.(message.start / source.size);
      port.postMessage(bytes.buffer, [bytes.buffer]);
    }
  } finally {
    port.close();
    void worker.terminate();
  }
}

function findCodecs(): string | undefined {
  try {
    return findPeer('Reading Parquet', 'hyparquet-compressors', '1.0');
  } catch {
    return undefined;
  }
}

export function readParquet(
  source: Source,
  wanted: ReadonlyMap<string, ColumnType> | undefined,
  options: Options,
  onProgress?: (share: number) => void,
): [string, ColumnValues][] {
  const forText = Object.keys(options).find(
    (name) => options[name] !== undefined && !PARQUET_OPTIONS.includes(name),
  );
  if (forText) throw typeError(`${forText}: it is an option for text, and this is a Parquet file`);
  const { maxRows, maxBytes = 2 ** 30 + 200 * source.size, fillValue } = toTableSettings(options);
  const library = findPeer('Reading Parquet', 'hyparquet', '1.17');
  return converse(
    source,
    {
      library,
      codecs: findCodecs(),
      size: source.size,
      names: wanted && [...wanted.keys()],
      maxRows,
      maxBytes,
    },
    onProgress,
  ).map((column) => {
    const { name } = column;
    const values =
      'texts' in column
        ? keyOfNumberedTexts(viewOfStorage(column.codes, INT32), column.texts)
        : withGaps(
            viewOfStorage(column.values, toDType(column.dtype)),
            viewOfStorage(column.gaps, BOOL),
            name,
          );
    return [name, asColumnType(values, wanted?.get(name), name, fillValue)];
  });
}
