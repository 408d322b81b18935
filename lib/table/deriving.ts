// Runs the user's `derive` on each batch. It watches which columns the first one uses, so that the others need not be read.

import { wrap } from '../args/brand.js';
import { describe, expected, typeError } from '../base/errors.js';
import { runFused } from '../compute/elementwise/deferred.js';
import { lazyKey, type Key } from '../compute/keys/key.js';
import { keyOfRows, type Column } from '../compute/keys/row-keys.js';
import { keyOfLooseTexts, keyOfNumberedTexts } from '../compute/keys/text-keys.js';
import { allocateZeros } from '../memory/allocate.js';
import { Categorical } from '../ndarray/categorical.js';
import { INT32 } from '../view/dtypes.js';
import { View } from '../view/view.js';
import { toBatch, typeOf, type Batch, type ColumnType, type PublicColumn } from './batch.js';
import type { Choice, Rows } from './session.js';

export type Derive = (record: Record<string, PublicColumn>) => unknown;

export function toDerive(derive: unknown): Derive | undefined {
  if (derive === undefined || typeof derive === 'function') return derive as Derive | undefined;
  throw typeError(expected('derive', 'a function', describe(derive)));
}

/** `use` runs while the arithmetic is still put off. Steps that it does not need are never done. */
export function runDerive(
  derive: Derive,
  record: Record<string, PublicColumn>,
  names: ReadonlyMap<string, string>,
  use: (batch: Batch) => void,
): void {
  runFused(() => {
    const derived = derive(record);
    if (derived instanceof Promise) {
      derived.catch(() => undefined);
      throw typeError(expected("derive's result", 'a record of columns', 'a promise'));
    }
    use(toBatch(derived, names, "derive's result"));
  });
}

function watchedView(view: View, onUse: () => void): View {
  const memory = new Proxy(view.memory, {
    get(target, name): unknown {
      if (name !== 'pending') onUse();
      return Reflect.get(target, name);
    },
  });
  return new View(memory, view.dtype, view.shape, view.strides, view.offset, view.writable);
}

function watchedKey(rows: number, make: () => Key, onUse: () => void): Categorical {
  return new Categorical(lazyKey(rows, () => (onUse(), make())));
}

function toPublic(column: Column): PublicColumn {
  if (column instanceof View) return wrap(column);
  return new Categorical(
    column.isInOrder ? keyOfRows(column) : keyOfLooseTexts(column.codes, column.texts, true),
  );
}

export class Deriving {
  /** Of all the columns, in order, once some are no longer read. */
  private types: Map<string, ColumnType> | undefined;
  private mayNarrow = true;

  constructor(
    private readonly derive: Derive,
    private readonly names: ReadonlyMap<string, string>,
  ) {}

  /** If it gives a choice, the source has to be read from its start with that. */
  run(rows: Rows, use: (batch: Batch) => void): Choice | undefined {
    const { progress, isFirst, canReadAgain, mayLackColumns } = rows;
    const batch = rows.batch as Batch;
    const watches =
      isFirst && this.mayNarrow && canReadAgain && 3 * progress.bytes < (progress.totalBytes ?? 0);
    const used = new Set<string>();
    const wantsUnread = (): boolean => [...used].some((name) => !batch.columns.has(name));
    try {
      runDerive(this.derive, this.recordOf(batch, watches, used), this.names, use);
    } catch (error) {
      if (mayLackColumns) return { surveys: true };
      if (!this.types) throw error;
      return this.widen();
    }
    if (wantsUnread()) return this.widen();
    if (!watches || used.size === batch.columns.size) return undefined;
    this.mayNarrow = false;
    this.types = new Map(Array.from(batch.columns, ([name, column]) => [name, typeOf(column)]));
    return { names: [...batch.columns.keys()].filter((name) => used.has(name)) };
  }

  private widen(): Choice {
    this.types = undefined;
    return { names: undefined };
  }

  /** A column that is not read has a stand-in, which tells if it is used after all. */
  private recordOf(
    { rows, columns }: Batch,
    watches: boolean,
    used: Set<string>,
  ): Record<string, PublicColumn> {
    const entries = [...(this.types ?? columns).keys()].map((name): [string, PublicColumn] => {
      const [column, type] = [columns.get(name), this.types?.get(name)];
      const onUse = (): unknown => used.add(name);
      if (column && !watches) return [name, toPublic(column)];
      if (column instanceof View) return [name, wrap(watchedView(column, onUse))];
      if (column) return [name, watchedKey(rows, () => keyOfRows(column), onUse)];
      if (typeof type === 'object')
        return [name, wrap(watchedView(allocateZeros([1], type).with([rows], [0]), onUse))];
      return [name, watchedKey(rows, () => keyOfNumberedTexts(allocateZeros([rows], INT32), [null]), onUse)];
    });
    return Object.fromEntries(entries);
  }
}
