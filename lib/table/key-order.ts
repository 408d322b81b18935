// Puts groups in ascending order of key. Texts ascend as their Categorical's categories do, if those have an order of their own.

import { wrap } from '../args/brand.js';
import { ValueError } from '../base/errors.js';
import { progression } from '../compute/indexing/indices.js';
import { takeAlong } from '../compute/indexing/take.js';
import { withCategories } from '../compute/keys/key-sets.js';
import { describeCategory, type Key } from '../compute/keys/key.js';
import { keyOfRows, type Column } from '../compute/keys/row-keys.js';
import { concatenated, keyOfLooseTexts } from '../compute/keys/text-keys.js';
import { toKey } from '../compute/keys/to-key.js';
import { countTrue } from '../compute/numeric/fold-all.js';
import { stableOrder } from '../compute/ordering/sorting.js';
import { orderOf } from '../lasting/groups.js';
import { valuesOf } from '../lasting/saved.js';
import { allocate } from '../memory/allocate.js';
import { flatRun } from '../memory/copying.js';
import { mapped } from '../memory/mapping.js';
import { Categorical } from '../ndarray/categorical.js';
import { INT32 } from '../view/dtypes.js';
import { View } from '../view/view.js';
import type { ColumnType, PublicColumn } from './batch.js';

const MOST_ORDERED = 2 ** 16;

export interface Sorted {
  /** The number of the group that is first, second and so on. */
  readonly order: View;
  readonly columns: readonly PublicColumn[];
  describe(place: number): string;
}

function ownOrderOf(column: Column): Column | undefined {
  if (column instanceof View || !column.isInOrder || column.texts.bounds.size > 2 * MOST_ORDERED)
    return undefined;
  const places = flatRun(progression(0, column.texts.bounds.size / 2), INT32);
  const categories = { codes: places, texts: column.texts };
  return countTrue(mapped('notEqual', INT32, keyOfRows(categories).codes, places)) > 0
    ? { codes: places, texts: concatenated([column.texts]) }
    : undefined;
}

function inOrder(key: Key, categories: Column | undefined): Key {
  try {
    return categories ? withCategories(key, wrap(valuesOf(categories))) : key;
  } catch (error) {
    // A later batch has had a text that the first one's categories lack.
    if (error instanceof ValueError) return key;
    throw error;
  }
}

export class KeyOrder {
  /** For each column of the key, the categories that the first rows had, unless they ascend. */
  given: readonly (Column | undefined)[] = [];

  constructor(private readonly names: readonly string[]) {}

  learn(keys: readonly Column[]): void {
    if (this.given.length === 0) this.given = keys.map(ownOrderOf);
  }

  adopt(orders: readonly (Column | undefined)[]): void {
    if (this.given.length === 0) this.given = orders;
  }

  /** `keys` has a row for each group, or no columns if there are no groups. It takes over their memory. */
  sort(keys: readonly Column[], types: ReadonlyMap<string, ColumnType>): Sorted {
    const { names, given } = this;
    if (keys.length === 0) {
      const columns = names
        .map((name) => types.get(name) as ColumnType)
        .map((type) => (type === 'text' ? new Categorical(toKey([], 'by')) : wrap(allocate([0], type))));
      return { order: progression(0, names.length > 0 ? 0 : 1), columns, describe: () => '' };
    }
    const parts = keys.map((column, i) =>
      column instanceof View ? column : inOrder(keyOfLooseTexts(column.codes, column.texts), given.at(i)),
    );
    const publicOf = (part: View | Key): PublicColumn =>
      part instanceof View ? wrap(part) : new Categorical(part);
    const isPlain = parts.length === 1 && !given[0];
    const whole = (): Key =>
      toKey(isPlain ? publicOf(parts[0]) : new Map(parts.map((part, i) => [`_${i}`, publicOf(part)])), 'by');
    const order = isPlain && parts[0] instanceof View ? stableOrder(parts[0]) : orderOf(whole());
    return {
      order,
      columns: parts.map((part) =>
        publicOf(
          part instanceof View ? takeAlong(part, order) : { ...part, codes: takeAlong(part.codes, order) },
        ),
      ),
      describe: (place) => describeCategory(whole(), place),
    };
  }
}
