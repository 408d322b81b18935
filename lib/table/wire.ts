// What passes between the promise form of `aggregate` and its session on another thread. It is all lists and arrays,
// which ndfold/promises knows how to send.

import type { Progress } from '../../types/files.js';
import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { packedCodes, type Column } from '../compute/keys/row-keys.js';
import { settled } from '../compute/elementwise/deferred.js';
import { View } from '../view/view.js';
import type { Batch } from './batch.js';

export type SentBatch = readonly [rows: number, columns: (readonly [name: string, ...parts: unknown[]])[]];

/** Texts go as they are, since sorting them would be wasted. */
export function toSent({ rows, columns }: Batch): SentBatch {
  const partsOf = (column: Column): unknown[] =>
    column instanceof View
      ? [wrap(settled(column))]
      : [
          ...[packedCodes(column), column.texts.bytes, column.texts.bounds].map((part) => wrap(part)),
          column.isInOrder,
        ];
  return [rows, Array.from(columns, ([name, column]) => [name, ...partsOf(column)])];
}

export function fromSent([rows, sent]: SentBatch): Batch {
  const columns = sent.map(([name, ...parts]): [string, Column] => {
    const [first, bytes, bounds] = parts.slice(0, 3).map((part) => toView(part, name));
    return [
      name,
      parts.length === 1 ? first : { codes: first, texts: { bytes, bounds }, isInOrder: parts[3] === true },
    ];
  });
  return { rows, columns: new Map(columns) };
}

/** The spec is JSON. A `source` is a list with the one source in it, and `derives` is how many values make a batch. */
export type Opening = readonly [
  'open',
  spec: string,
  origin: readonly [source: unknown] | 'stream' | undefined,
  derives: number | undefined,
];

export type Step =
  | Opening
  | readonly ['add', batch: SentBatch]
  /** `choice` is JSON. Bytes go on a stream, which none end. Rows are folded for up to `milliseconds` at a time. */
  | readonly [
      'read',
      milliseconds: number,
      added: SentBatch | undefined,
      choice: string | undefined,
      bytes: Uint8Array | undefined,
    ]
  | readonly ['spread', folder: string]
  | readonly ['result']
  | readonly ['close'];

/** The answer to `read`: the rest of `Rows` as JSON, and their batch. */
export type Read = 'bytes' | 'end' | readonly [rows: string, batch: SentBatch | undefined];

/** The answer to `spread`: the tasks as JSON, and how far those before have come. */
export type Spread = readonly [tasks: string, rows: Progress['rows'], totalBytes: number];
