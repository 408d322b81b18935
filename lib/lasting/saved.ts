// Arrays and keys as data that survives JSON.

import type * as Crypto from 'node:crypto';
import * as np from '../index.js';

import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { describe, expected, ValueError } from '../base/errors.js';
import { keyOfRows, toColumn, type Column } from '../compute/keys/row-keys.js';
import { takeAlong } from '../compute/indexing/take.js';
import { flatRun } from '../memory/copying.js';
import { INT64, OBJECT } from '../view/dtypes.js';
import { toNested } from '../view/elements.js';
import { View } from '../view/view.js';

/** Numbers and times as a .npy file in base64, and texts as a list. */
export type ColumnJson = string | readonly (string | null)[];

export function damaged(cause: string): ValueError {
  return new ValueError(`json: the state is damaged: ${cause}`);
}

export function arrayToJSON(array: View): string {
  return np.save(null, wrap(array)).toString('base64');
}

export function arrayFromJSON(saved: unknown): View {
  if (typeof saved !== 'string') throw new ValueError(expected('json', 'what toJSON gave', describe(saved)));
  try {
    return toView(np.load(Buffer.from(saved, 'base64'), { format: 'npy' }), 'json');
  } catch (error) {
    throw damaged((error as Error).message);
  }
}

/** Texts become strings. */
export function valuesOf(column: Column): View {
  if (column instanceof View) return column;
  const { categories, codes } = keyOfRows(column);
  return takeAlong(categories as View, flatRun(codes, INT64));
}

export function columnToJSON(column: Column): ColumnJson {
  const values = valuesOf(column);
  return values.dtype === OBJECT ? (toNested(values) as (string | null)[]) : arrayToJSON(values);
}

export function columnFromJSON(saved: unknown): Column {
  if (Array.isArray(saved) && saved.every((item) => item === null || typeof item === 'string'))
    return toColumn(saved, 'json');
  const array = arrayFromJSON(saved);
  if (array.shape.length !== 1) throw damaged('a column has not one axis');
  return array;
}

/** Of JSON's values. The order of an object's fields does not count, since a database may change it. */
export function digestOf(root: unknown): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and seldom needed
  const hash = (require('node:crypto') as typeof Crypto).createHash('sha256');
  const visit = (value: unknown, depth: number): void => {
    if (typeof value !== 'object' || value === null || depth > 8) {
      hash.update(`${typeof value === 'object' ? 'null' : JSON.stringify(value)},`);
      return;
    }
    const items = Array.isArray(value)
      ? (value as unknown[])
      : Object.entries(value)
          .filter(([, item]) => item !== undefined)
          .sort(([a], [b]) => (a < b ? -1 : 1));
    hash.update(`[${items.length}:`);
    for (const item of items) visit(item, depth + 1);
  };
  visit(root, 0);
  return hash.digest('hex').slice(0, 32);
}

export function checkDigest(content: unknown, digest: unknown): void {
  if (digestOf(content) !== digest) throw damaged('it does not match its checksum');
}
