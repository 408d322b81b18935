// The native key table, kept from batch to batch.

import { addon } from '../../addon/binary.js';
import { begin, sendWith } from '../../addon/message.js';
import { putArguments } from '../../addon/routines.js';
import { allocate } from '../../memory/allocate.js';
import { copyOf, flatRun, reshaped } from '../../memory/copying.js';
import { ticksOf } from '../../memory/mapping.js';
import { FLOAT64, INT32, INT64, Kind, OBJECT, UINT64, type DTypeInfo } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { sliceView } from '../../view/slicing.js';
import { View, viewOfStorage } from '../../view/view.js';
import { progression } from '../indexing/indices.js';
import { takeAlong } from '../indexing/take.js';
import { withSharedCategoriesKept } from './key-sets.js';
import { mapCategories, type Categories, type Key } from './key.js';

type Columns = ReadonlyMap<string | undefined, View>;

function columnsOf(categories: Categories): Columns {
  return new Map<string | undefined, View>(
    categories instanceof View ? [[undefined, categories]] : Object.entries(categories),
  );
}

function withRowEach(categories: Categories, count: number): Key {
  return { codes: flatRun(progression(0, count), INT32), count, categories };
}

/** Numbers keys from 0 in the order in which they first come. A batch costs the same however many came before. */
export class KeyTable {
  count = 0;
  private handle: object | undefined;
  private dtypes = new Map<string | undefined, DTypeInfo>();

  /** The number of each of the key's categories, as int32. */
  numbersOf({ categories, count }: Key): View {
    const columns = columnsOf(categories);
    const fits =
      columns.size === this.dtypes.size &&
      [...columns].every(([name, { dtype }]) => this.dtypes.get(name) === dtype);
    if (fits) return this.add(columns, count);
    if (this.count === 0) return this.restart(columns, count);
    // Another dtype: both go to one that holds them all.
    const [known, fresh] = withSharedCategoriesKept([
      withRowEach(this.keys(), this.count),
      withRowEach(categories, count),
    ]).map(({ codes, categories: shared }) =>
      columnsOf(mapCategories(shared, (part) => takeAlong(part, flatRun(codes, INT64)))),
    );
    this.restart(known, this.count);
    return this.add(fresh, count);
  }

  /** In the order of their numbers. */
  keys(): Categories {
    const [handle, width] = [this.handle as object, this.dtypes.size];
    const words = allocate([this.count * width], UINT64);
    begin();
    sendWith(addon.copyKeys, [...putArguments([words]), handle as never]);
    const columns = [...this.dtypes].map(([name, dtype], i) => {
      const column = sliceView(reshaped(words, [this.count, width]), [':', i]);
      if (dtype !== OBJECT) return [name, fromWords(copyOf(column), dtype)] as const;
      const numbers = toNested(column) as bigint[];
      return [
        name,
        viewOfStorage(
          numbers.map((number) => (number === 0n ? null : addon.textOf(handle, Number(number)))),
          OBJECT,
        ),
      ] as const;
    });
    return columns[0][0] === undefined ? columns[0][1] : (Object.fromEntries(columns) as Categories);
  }

  private restart(columns: Columns, count: number): View {
    this.handle = addon.newKeyTable(columns.size, Math.floor(Math.random() * 2 ** 53));
    this.dtypes = new Map([...columns].map(([name, { dtype }]) => [name, dtype]));
    return this.add(columns, count);
  }

  private add(columns: Columns, count: number): View {
    const handle = this.handle as object;
    const numberOf = (text: unknown): number =>
      text === null ? 0 : addon.numberText(handle, text as string);
    const given = [...this.dtypes.keys()].map((name) => {
      const column = columns.get(name) as View;
      return column.dtype === OBJECT
        ? viewOfStorage(Int32Array.from(toNested(column) as unknown[], numberOf), INT32)
        : ticksOf(column);
    });
    const numbers = allocate([count], INT32);
    begin();
    this.count = sendWith(addon.numberKeys, [
      ...putArguments([numbers, given.length, ...given]),
      handle as never,
    ]);
    return numbers;
  }
}

/** The table widens each value to 64 bits of its kind. */
function fromWords(words: View, dtype: DTypeInfo): View {
  if (dtype.kind !== Kind.Float) return copyOf(dtype === UINT64 ? words : copyOf(words, INT64), dtype);
  const { buffer, byteOffset } = words.data as BigUint64Array;
  return copyOf(viewOfStorage(new Float64Array(buffer, byteOffset, words.size), FLOAT64), dtype);
}
