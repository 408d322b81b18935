// A record of columns as the verbs hold it. Unlike a batch, it keeps each Categorical's categories.

import { isNDArray, wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { toStrings } from '../../args/options.js';
import { recordOf } from '../../args/records.js';
import { describe, expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { unknownColumn } from '../../base/suggestions.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { describeCategory, ownKey, rowsOf, type Key } from '../../compute/keys/key.js';
import { columnsOfKey, keyOfRows, toColumn, type Column } from '../../compute/keys/row-keys.js';
import { unsortedOf } from '../../compute/keys/text-keys.js';
import { keyOfColumn } from '../../compute/keys/to-key.js';
import { asHeld, decoded } from '../../memory/coded.js';
import { copyOf, flatRun } from '../../memory/copying.js';
import { checkAttached } from '../../memory/disposal.js';
import { Categorical } from '../../ndarray/categorical.js';
import { INT64, Kind, OBJECT, type DTypeInfo } from '../../view/dtypes.js';
import { sliceAxis } from '../../view/reshaping.js';
import { View } from '../../view/view.js';
import { commonLength, toEntries, type PublicColumn } from '../batch.js';

/** A key has categories of one column. */
export type Values = View | Key;

export const named = (name: string): string => `column ${describe(name)}`;

export function toValues(value: unknown, argument: string): Values {
  const key = ownKey(value);
  if (key) {
    if (unsortedOf(key)) return key;
    checkAttached(key.codes, argument);
    if (key.categories instanceof View) return key;
    throw typeError(expected(argument, 'one column', 'a key of several; its categories are a table'));
  }
  if (!isNDArray(value)) {
    const column = toColumn(value, argument);
    return column instanceof View ? column : keyOfRows(column);
  }
  const view = toView(value, argument);
  if (view.shape.length === 1) return view;
  throw new ValueError(expected(argument, 'one axis', `shape ${formatShape(view.shape)}`));
}

export function lengthOf(values: Values): number {
  return values instanceof View ? values.size : (rowsOf(values) as number);
}

/** `object` for text. */
export function dtypeOf(values: Values): DTypeInfo {
  if (values instanceof View) return values.dtype;
  return unsortedOf(values) ? OBJECT : (values.categories as View).dtype;
}

/** All numbers and bools are of one. */
export function familyOf(values: Values): Kind {
  const { kind } = dtypeOf(values);
  return kind < Kind.Float ? Kind.Float : kind;
}

export function typeName(values: Values): string {
  return dtypeOf(values) === OBJECT ? 'text' : dtypeOf(values).name;
}

export function asKey(values: Values, name: string): Key {
  return values instanceof View ? keyOfColumn(values, named(name)) : values;
}

/** Each row's value. */
export function asArray(values: Values): View {
  return values instanceof View
    ? values
    : takeAlong(values.categories as View, flatRun(asHeld(values.codes), INT64));
}

/** As the key table takes it. */
export function asColumn(values: Values, name: string): Column {
  if (values instanceof View && values.dtype !== OBJECT) return values;
  return columnsOfKey(asKey(values, name)).get(undefined) as Column;
}

export function toPublic(values: Values): PublicColumn {
  return values instanceof View ? wrap(values) : new Categorical(values);
}

/** `move` picks rows, of an array or of a key's codes. */
export function moved(values: Values, move: (rows: View) => View): Values {
  return values instanceof View ? move(values) : { ...values, codes: move(values.codes) };
}

export class Table {
  constructor(
    readonly columns: ReadonlyMap<string, Values>,
    readonly rows: number,
  ) {}

  static from(record: unknown, argument = 't'): Table {
    const columns = new Map(
      Array.from(toEntries(record, argument), ([name, value]) => [name, toValues(value, named(name))]),
    );
    return new Table(
      columns,
      commonLength(Array.from(columns, ([name, values]) => [name, lengthOf(values)])),
    );
  }

  /** `option` is what has named it. */
  get(name: string, option: string): Values {
    const values = this.columns.get(name);
    if (values) return values;
    throw unknownColumn(name, option, this.columns.keys());
  }

  /** `positions` is packed int64. */
  take(positions: View): Table {
    return this.map(positions.size, (rows) => takeAlong(rows, positions));
  }

  /** A key cannot be written to, and so is shared. */
  copy(): Table {
    const copied = (rows: View): View => {
      const { coding } = rows.memory;
      return coding ? decoded(copyOf(asHeld(rows)), coding.values) : copyOf(rows);
    };
    return new Table(
      new Map(
        Array.from(this.columns, ([name, values]) => [
          name,
          values instanceof View ? copied(values) : values,
        ]),
      ),
      this.rows,
    );
  }

  slice(start: number, count: number): Table {
    return this.map(count, (rows) => sliceAxis(rows, 0, start, count));
  }

  /** For a message. */
  describeRow(names: readonly string[], row: number): string {
    const word = (values: Values): string =>
      values instanceof View
        ? describeCategory({ categories: values, count: values.size }, row)
        : describeCategory(
            values,
            values.codes.at(values.codes.offset + row * values.codes.strides[0]) as number,
          );
    return names.map((name) => `${named(name)} is ${word(this.get(name, 'names'))}`).join(' and ');
  }

  toRecord(): Record<string, PublicColumn> {
    return recordOf(Array.from(this.columns, ([name, values]) => [name, toPublic(values)]));
  }

  private map(rows: number, move: (rows: View) => View): Table {
    return new Table(
      new Map(Array.from(this.columns, ([name, values]) => [name, moved(values, move)])),
      rows,
    );
  }
}

/** A name, or a list of at least one. */
export function toNames(given: unknown, argument: string): string[] {
  const names = toStrings(given, argument);
  if (names.length > 0) return names;
  throw new ValueError(expected(argument, 'the name of at least one column', 'none'));
}
