// Calls that a task can make, as plain data. A worker runs only the functions that `functionNamed` gives.

import * as np from '../index.js';

import { isPlainObject } from '../args/options.js';
import { describe, typeError } from '../base/errors.js';
import { builtIns } from '../dispatch/definitions.js';
import { isDate } from '../view/times.js';
import { BLOCK_FUNCTIONS } from './block-functions.js';
import { takesWindows } from './fold-names.js';
import type { Argument, Piece } from './task.js';

/** With the ufuncs, these give each element from those at the same place. */
export const ELEMENTWISE = [
  'where',
  'clip',
  'round',
  'nanToNum',
  'isclose',
  'isnat',
  'floorTime',
  'datePart',
];

const OTHERS = ['cumsum', 'searchsorted', 'take', 'unique'];

/** Marks the arguments that are arrays, until `callOf` writes them down. */
export class Block {
  constructor(readonly piece: Piece) {}
}

function encode(value: unknown): Argument {
  if (value instanceof Block) return { piece: value.piece };
  if (Array.isArray(value)) return { list: value.map(encode) };
  if (isPlainObject(value))
    return {
      entries: Object.entries(value).flatMap(([name, item]) =>
        item === undefined ? [] : [[name, encode(item)] as const],
      ),
    };
  // JSON has no NaN, -0, bigint or Date.
  if (typeof value === 'number') return { number: Object.is(value, -0) ? '-0' : String(value) };
  if (typeof value === 'bigint') return { bigint: String(value) };
  if (isDate(value)) return { date: String(value.getTime()) };
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return { plain: value };
  throw typeError(`a chunked call cannot take ${describe(value)}`);
}

export function callOf(name: string, ...args: unknown[]): Block {
  return new Block({ op: 'call', name, args: args.map(encode) });
}

export async function decode(
  argument: Argument,
  load: (piece: Piece) => Promise<np.NDArray>,
): Promise<unknown> {
  if ('piece' in argument) return load(argument.piece);
  if ('list' in argument) return Promise.all(argument.list.map((item) => decode(item, load)));
  if ('entries' in argument)
    return Object.fromEntries(
      await Promise.all(
        argument.entries.map(async ([name, item]) => [name, await decode(item, load)] as const),
      ),
    );
  if ('number' in argument) return Number(argument.number);
  if ('bigint' in argument) return BigInt(argument.bigint);
  return 'date' in argument ? new Date(Number(argument.date)) : argument.plain;
}

type Callable = (...args: unknown[]) => np.NDArray;

export function functionNamed(name: string): Callable | undefined {
  if (Object.hasOwn(BLOCK_FUNCTIONS, name)) return Reflect.get(BLOCK_FUNCTIONS, name) as Callable;
  const func = Object.hasOwn(np, name) ? (Reflect.get(np, name) as unknown) : undefined;
  const isUfunc = builtIns().get(name)?.definition.ufunc !== undefined;
  return isUfunc || takesWindows(name) || ELEMENTWISE.includes(name) || OTHERS.includes(name)
    ? (func as Callable)
    : undefined;
}
