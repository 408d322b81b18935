// The native key table, kept from batch to batch.

import type { Computation } from '../../../types/addon.js';
import { addon } from '../../addon/binary.js';
import { begin, sendWith } from '../../addon/message.js';
import { putArguments, type Argument } from '../../addon/routines.js';
import { expected, typeError } from '../../base/errors.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { copyInto, copyOf, reshaped } from '../../memory/copying.js';
import { dispose } from '../../memory/disposal.js';
import { ticksOf } from '../../memory/mapping.js';
import { FLOAT64, INT32, INT64, isTime, Kind, UINT64, type DTypeInfo } from '../../view/dtypes.js';
import { sliceView } from '../../view/slicing.js';
import { View, viewOfStorage } from '../../view/view.js';
import { progression } from '../indexing/indices.js';
import { castLosslessly } from '../numeric/exact-casts.js';
import { withSharedCategoriesKept } from './key-sets.js';
import { columnsOfKey, keyOfRows, lengthOf, packedCodes, type Column, type KeyColumns } from './row-keys.js';
import { allocateTexts, type LooseTexts, type NumberedTexts } from './text-keys.js';

function newHandle(width: number): object {
  return addon.newKeyTable(width, Math.floor(Math.random() * 2 ** 53));
}

function call<Result>(computation: Computation<Result>, handle: object, ...args: Argument[]): Result {
  begin();
  return sendWith(computation, [...putArguments(args), handle as never]);
}

const LEAST_REMEMBERED = 4096;

class TextTable {
  count = 0;
  readonly handle = newHandle(1);

  /** The categories of the last batch, and once they have come twice, the number of each that has had a row. */
  private last: { readonly bounds: object; table?: View } | undefined;

  numberRows(column: NumberedTexts, adds: boolean): View {
    const [codes, { bytes, bounds }] = [packedCodes(column), column.texts];
    const numbers = allocate([codes.size], INT32);
    const table = (column.isInOrder && adds ? this.tableFor(bounds) : undefined) ?? allocate([0], INT32);
    this.count = call(addon.numberTexts, this.handle, adds, numbers, codes, bytes, bounds, table);
    return numbers;
  }

  private tableFor({ data, size }: View): View | undefined {
    if (this.last?.bounds === data)
      return (this.last.table ??= copyInto(allocate([size / 2], INT32), scalarView(-1, INT32, 'table')));
    this.last = size > LEAST_REMEMBERED ? { bounds: data } : undefined;
    return undefined;
  }

  texts(): LooseTexts {
    const texts = allocateTexts(this.count, call(addon.copyTexts, this.handle, undefined, undefined));
    call(addon.copyTexts, this.handle, texts.bytes, texts.bounds);
    return texts;
  }
}

/** The table widens each value to 64 bits of its kind. */
function fromWords(words: View, dtype: DTypeInfo): View {
  if (dtype.kind !== Kind.Float) return copyOf(dtype === UINT64 ? words : copyOf(words, INT64), dtype);
  const { buffer, byteOffset } = words.data as BigUint64Array;
  return copyOf(viewOfStorage(new Float64Array(buffer, byteOffset, words.size), FLOAT64), dtype);
}

function namesOf(columns: ReadonlyMap<string | undefined, unknown>): string {
  return columns.has(undefined) ? 'one column' : `the columns ${[...columns.keys()].sort().join(', ')}`;
}

/** Numbers keys from 0 in the order in which they first come. A batch costs the same however many came before. */
export class KeyTable {
  count = 0;
  /** A text enters the words as its number. One that is the whole key needs no words. */
  private parts = new Map<string | undefined, DTypeInfo | TextTable>();
  private words: object | undefined;

  /** Gives what then numbers each row, as int32. A key that is refused has changed nothing. */
  prepare(given: KeyColumns): () => View {
    if (this.count === 0) return () => this.restart(given);
    if (namesOf(given) !== namesOf(this.parts))
      throw typeError(expected('categories', namesOf(this.parts), namesOf(given)));
    const columns = new Map<string | undefined, Column>();
    let known: Map<string | undefined, Column> | undefined;
    for (const [name, part] of this.parts) {
      const column = given.get(name) as Column;
      const fitted = fittedTo(part, column);
      if (fitted) {
        columns.set(name, fitted);
        continue;
      }
      // Both go to a type that holds them all.
      known ??= new Map(this.keys());
      const [old, fresh] = withSharedCategoriesKept([known.get(name) as Column, column].map(keyOfRows)).map(
        (key) => columnsOfKey(key).get(undefined) as Column,
      );
      known.set(name, old);
      columns.set(name, fresh);
    }
    return () => {
      if (known) this.restart(known);
      return this.number(columns, true);
    };
  }

  numberRows(columns: KeyColumns): View {
    return this.prepare(columns)();
  }

  /** Adds no key, and gives -1 for one that it lacks. The columns must have the table's types. */
  findRows(columns: KeyColumns): View {
    return this.number(columns, false);
  }

  /** Of each column. */
  types(): (DTypeInfo | 'text')[] {
    return Array.from(this.parts.values(), (part) => (part instanceof TextTable ? 'text' : part));
  }

  /** In the order of their numbers. With `names`, only those columns. */
  keys(names?: readonly (string | undefined)[]): KeyColumns {
    const { count, parts, words: handle } = this;
    const words = handle && allocate([count * parts.size], UINT64);
    if (handle) call(addon.copyKeys, handle, words);
    const columns = [...parts].flatMap(([name, part], i): [string | undefined, Column][] => {
      if (names && !names.includes(name)) return [];
      const own = words ? sliceView(reshaped(words, [count, parts.size]), [':', i]) : progression(0, count);
      const isText = part instanceof TextTable;
      return [
        [name, isText ? { codes: copyOf(own, INT32), texts: part.texts() } : fromWords(copyOf(own), part)],
      ];
    });
    if (words) dispose(words);
    return new Map(columns);
  }

  /** Frees its memory at once. */
  clear(): void {
    for (const part of this.parts.values()) if (part instanceof TextTable) addon.emptyKeyTable(part.handle);
    if (this.words) addon.emptyKeyTable(this.words);
    [this.count, this.words] = [0, undefined];
    this.parts = new Map();
  }

  private restart(columns: KeyColumns): View {
    this.clear();
    for (const [name, column] of columns)
      this.parts.set(name, column instanceof View ? column.dtype : new TextTable());
    if (columns.size > 1 || [...columns.values()][0] instanceof View) this.words = newHandle(columns.size);
    return this.number(columns, true);
  }

  private number(columns: KeyColumns, adds: boolean): View {
    const parts = [...this.parts.values()];
    const given = [...this.parts].map(([name, part]) => {
      const column = columns.get(name);
      return part instanceof TextTable
        ? part.numberRows(column as NumberedTexts, adds)
        : ticksOf(column as View);
    });
    if (!this.words) {
      this.count = (parts[0] as TextTable).count;
      return given[0];
    }
    const numbers = allocate([lengthOf(given[0])], INT32);
    this.count = call(addon.numberKeys, this.words, adds, numbers, given.length, ...given);
    given.filter((_, i) => parts[i] instanceof TextTable).forEach(dispose);
    return numbers;
  }
}

/** Undefined unless the table's type holds all of its values. */
function fittedTo(part: DTypeInfo | TextTable, column: Column): Column | undefined {
  if (!(column instanceof View)) return part instanceof TextTable ? column : undefined;
  if (part instanceof TextTable) return undefined;
  if (part === column.dtype) return column;
  const isNarrower = column.dtype.kind <= part.kind && column.dtype.bytes <= part.bytes;
  const takesWholes = part.big && !isTime(part) && column.dtype.kind === Kind.Float;
  return (isNarrower || takesWholes) && !isTime(part) ? castLosslessly(column, part) : undefined;
}
