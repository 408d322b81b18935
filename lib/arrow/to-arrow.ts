import * as arrow from 'apache-arrow';
import * as np from '../index.js';

import type { Optional } from '../../types/options.js';
import { checkOptionNames } from '../args/option-names.js';
import { attribute, describe, expected, formatShape, typeError } from '../base/errors.js';
import { vectorOf, type AnyVector } from './columns.js';
import { vectorOfKey } from './keys.js';
import type { ArrowTypeOf } from './types.js';

export type ToArrowOptions = Optional<{
  /** Makes a Table, with these names for the array's columns. */
  names: readonly string[];
  /** Whether NaN becomes null. */
  nanAsNull: boolean;
}>;

type Columns = Readonly<Record<string, np.KeyInput>> | ReadonlyMap<string, np.KeyInput>;

function toVector(value: unknown, nanAsNull: boolean, argument: string): AnyVector {
  if (value instanceof np.Categorical) return vectorOfKey(value);
  if (Array.isArray(value) && value.some((item) => typeof item === 'string'))
    return vectorOfKey(np.categorical(value as string[]));
  const values: np.NDArray = np.asarray(value as np.ArrayInput);
  if (values.ndim !== 1) {
    const remedy = argument === 'a' ? '; with names, a 2-D array makes a Table' : '';
    throw new np.ValueError(expected(argument, 'one axis', `shape ${formatShape(values.shape)}${remedy}`));
  }
  return vectorOf({ values, valid: nanAsNull ? np.equal(values, values) : undefined });
}

function columnsOfArray(value: unknown, names: unknown): [string, np.NDArray][] {
  if (!Array.isArray(names) || !names.every((name) => typeof name === 'string'))
    throw typeError(expected('names', 'a list of strings', describe(names)));
  const given: np.NDArray = np.asarray(value as np.ArrayInput);
  const table = given.ndim === 1 ? np.expandDims(given, 1) : given;
  if (table.ndim !== 2 || table.shape[1] !== names.length)
    throw new np.ValueError(
      expected('a', `a column for each of ${names.length} names`, `shape ${formatShape(given.shape)}`),
    );
  return names.map((name, column) => [name, table.slice(':', column)]);
}

/** Arrow would pad short columns with nulls, and put names that are numbers first. */
function toTable(columns: readonly (readonly [string, unknown])[], nanAsNull: boolean): arrow.Table {
  const vectors = columns.map(([name, values]) => toVector(values, nanAsNull, `column ${describe(name)}`));
  const length = vectors.at(0)?.length ?? 0;
  const fields = columns.map(([name], i) => {
    if (vectors[i].length !== length)
      throw new np.ValueError(
        expected(`column ${describe(name)}`, `${length} rows, like the first`, String(vectors[i].length)),
      );
    if (columns.findIndex(([other]) => other === name) !== i)
      throw new np.ValueError(expected('names', 'each name once', `${describe(name)} twice`));
    return new arrow.Field(name, vectors[i].type, true);
  });
  const rows = arrow.makeData({
    type: new arrow.Struct(fields),
    length,
    nullCount: 0,
    children: vectors.map(({ data }) => data[0]),
  });
  return new arrow.Table(new arrow.RecordBatch(new arrow.Schema(fields), rows));
}

function namedColumns(value: unknown): [string, unknown][] | undefined {
  if (Object.prototype.toString.call(value) === '[object Map]') return [...(value as Map<string, unknown>)];
  const isRecord =
    typeof value === 'object' &&
    value !== null &&
    (value.constructor as unknown as { name?: string } | undefined)?.name === 'Object';
  return isRecord && !(np.toNDArray in value) ? Object.entries(value) : undefined;
}

/** A 1-D array as a Vector; a 2-D one with `names`, or arrays by name, as a Table. */
export function toArrow(
  a: np.ArrayInput,
  options: ToArrowOptions & { names: readonly string[] },
): arrow.Table;
export function toArrow<A extends np.ArrayInput>(
  a: A,
  options?: Omit<ToArrowOptions, 'names'>,
): arrow.Vector<ArrowTypeOf[np.DTypeOf<A> & np.NumericDType]>;
export function toArrow(key: np.Categorical): arrow.Vector;
export function toArrow(columns: Columns, options?: Omit<ToArrowOptions, 'names'>): arrow.Table;
export function toArrow(value: unknown, options: ToArrowOptions = {}): arrow.Table | arrow.Vector {
  const named = namedColumns(value);
  const { names, nanAsNull = false } = checkOptionNames(
    'toArrow',
    options,
    named ? ['nanAsNull'] : ['names', 'nanAsNull'],
  );
  try {
    if (typeof nanAsNull !== 'boolean')
      throw typeError(expected('nanAsNull', 'true or false', describe(nanAsNull)));
    if (named ?? names !== undefined) return toTable(named ?? columnsOfArray(value, names), nanAsNull);
    return toVector(value, nanAsNull, 'a');
  } catch (error) {
    throw attribute(error, 'toArrow');
  }
}
