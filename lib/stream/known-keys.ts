// The keys that a stream has seen so far.

import * as np from '../index.js';

import { describe, expected } from '../base/errors.js';
import { progression } from '../compute/indexing/indices.js';
import { takeAlong } from '../compute/indexing/take.js';
import { KeyTable } from '../compute/keys/key-table.js';
import type { Key } from '../compute/keys/key.js';
import { keyOfColumns, lengthOf, toKeyColumns, type KeyColumns } from '../compute/keys/row-keys.js';
import { encoded } from '../compute/keys/text-keys.js';
import { orderOf } from '../lasting/groups.js';
import { columnFromJSON, columnToJSON, damaged } from '../lasting/saved.js';
import { allocate } from '../memory/allocate.js';
import { flatRun, reshaped } from '../memory/copying.js';
import { mapped } from '../memory/mapping.js';
import { exposeCategories } from '../ndarray/key-functions.js';
import { INT32 } from '../view/dtypes.js';
import { broadcastView } from '../view/reshaping.js';
import { View } from '../view/view.js';

/** Numbers and times as a .npy file in base64, and texts as a list. */
type ColumnJson = string | readonly (string | null)[];
export type KeysJson = ColumnJson | Readonly<Record<string, ColumnJson>>;

/** @internal */
export function toBatchKey(by: unknown, rows: number): KeyColumns {
  const columns = toKeyColumns(by, 'by');
  const length = lengthOf([...columns.values()][0]);
  if (length === rows) return columns;
  throw new np.ValueError(expected('by', `${rows} values, one for each row of the batch`, String(length)));
}

/** @internal */
export function checkKeyed(argument: string, isKeyed: boolean, wasKeyed: boolean): void {
  if (isKeyed === wasKeyed) return;
  const wanted = wasKeyed ? 'rows with a key, as before' : 'rows with no key, as before';
  throw new np.ValueError(expected(argument, wanted, isKeyed ? 'a key' : 'none'));
}

/**
 * @internal The group of each element of some rows, where a key has a group for each of its `lanes`. Those are one, or
 * as many as a row is wide. Undefined if all are the first group's.
 */
export function codesOfElements(
  numbers: View | undefined,
  rows: number,
  width: number,
  lanes: number,
): View | undefined {
  if (width === 1 || (!numbers && lanes === 1)) return numbers;
  const firsts = numbers ? mapped('multiply', INT32, reshaped(numbers, [rows, 1]), lanes) : 0;
  const codes = mapped('add', INT32, firsts, lanes === 1 ? 0 : progression(0, lanes));
  return flatRun(broadcastView(codes, [rows, width], 'by'));
}

function emptied(columns: KeyColumns): KeyColumns {
  return new Map(
    Array.from(columns, ([name, column]) => [
      name,
      column instanceof View ? column : { codes: allocate([0], INT32), texts: encoded([]) },
    ]),
  );
}

/** @internal */
export class KnownKeys {
  private readonly table = new KeyTable();
  /** Those of a batch with no rows, until one has some. */
  private columns: KeyColumns | undefined;
  private sorted: { readonly key: Key; readonly order: View } | undefined;

  get count(): number {
    return this.table.count;
  }

  /** Ascending. */
  get categories(): unknown {
    return exposeCategories(this.sort().key.categories);
  }

  /** Each key's place among the categories. */
  get ranks(): View {
    return this.sort().key.codes;
  }

  /** In the order of their numbers. */
  all(): KeyColumns {
    return this.count > 0 ? this.table.keys() : (this.columns as KeyColumns);
  }

  /** The number of each row. A key that is refused changes nothing. */
  numberRows(columns: KeyColumns): View {
    const isEmpty = lengthOf([...columns.values()][0]) === 0;
    if (isEmpty && this.count === 0) this.columns = columns;
    const numbers = isEmpty ? allocate([0], INT32) : this.table.numberRows(columns);
    this.sorted = undefined;
    return numbers;
  }

  /** From an entry for each number, to one for each category. */
  inOrder(entries: View, axis = 0): View {
    return takeAlong(entries, this.sort().order, axis);
  }

  toJSON(): KeysJson {
    const { categories } = this.sort().key;
    if (categories instanceof View) return columnToJSON(categories);
    return Object.fromEntries(Object.entries(categories).map(([name, part]) => [name, columnToJSON(part)]));
  }

  /** Their numbers are their places in the JSON. */
  static fromJSON(saved: unknown): KnownKeys {
    const isRecord = typeof saved === 'object' && saved !== null && !Array.isArray(saved);
    const parts = isRecord ? Object.entries(saved) : [[undefined, saved] as const];
    const columns = new Map(parts.map(([name, part]) => [name, columnFromJSON(part)]));
    const lengths = new Set(Array.from(columns.values(), lengthOf));
    if (lengths.size !== 1) throw damaged(`its keys are ${describe(saved)}`);
    const keys = new KnownKeys();
    keys.numberRows(columns);
    if (!lengths.has(keys.count)) throw damaged('it has a key twice');
    return keys;
  }

  private sort(): NonNullable<KnownKeys['sorted']> {
    if (!this.sorted) {
      const key = keyOfColumns(this.count > 0 ? this.table.keys() : emptied(this.all()));
      this.sorted = { key, order: orderOf(key) };
    }
    return this.sorted;
  }
}
