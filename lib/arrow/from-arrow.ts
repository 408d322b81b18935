import type * as arrow from 'apache-arrow';
import * as np from '../index.js';

import type { Optional } from '../../types/options.js';
import { checkOptionNames } from '../args/option-names.js';
import { attribute, describe, expected, typeError } from '../base/errors.js';
import { DTYPE_BY_NAME, OBJECT } from '../view/dtypes.js';
import { holdsExactly } from '../view/exactness.js';
import { columnOf, firstNull, type AnyVector, type Column } from './columns.js';
import { isTable, isVector, type DTypeOfArrow } from './types.js';

export type FromArrowOptions<D extends np.DType = np.NumericDType> = Optional<{
  /** What the values are cast to. */
  dtype: D;
  /** What a null becomes: NaN by default, and an error where the dtype has none. */
  fillValue: np.Scalar;
  /** A Table's columns, by name or number; by default all. */
  columns: readonly (string | number)[];
}>;

function withoutNulls(
  column: Column,
  dtype: np.DType,
  fillValue: np.Scalar | undefined,
  argument: string,
): np.NDArray {
  const cast = np.asarray(column.values, { dtype });
  const position = firstNull(column);
  if (position === undefined || !column.valid) return cast;
  if (cast.dtype.includes('['))
    return np.where(column.valid, cast, np.array(fillValue ?? NaN, { dtype: cast.dtype }));
  if (fillValue === undefined && !cast.dtype.startsWith('float')) {
    throw new np.ValueError(
      `${argument}: row ${position} is null, and ${cast.dtype} has no NaN; give fillValue, or a float dtype`,
    );
  }
  const fill = np.array(fillValue ?? NaN, { dtype: cast.dtype });
  if (fillValue !== undefined && !holdsExactly(DTYPE_BY_NAME.get(cast.dtype) ?? OBJECT, fillValue))
    throw new np.ValueError(expected('fillValue', `a value that ${cast.dtype} holds`, describe(fillValue)));
  return np.where(column.valid, cast, fill);
}

function chosenColumns(
  table: arrow.Table,
  columns: FromArrowOptions['columns'],
): [name: string, vector: AnyVector][] {
  const names = table.schema.fields.map(({ name }) => name);
  if (columns !== undefined && !Array.isArray(columns))
    throw typeError(expected('columns', 'a list', describe(columns)));
  return (columns ?? [...names.keys()]).map((column: string | number) => {
    const index =
      typeof column === 'string' ? names.indexOf(column) : column < 0 ? column + names.length : column;
    const vector = Number.isInteger(index) ? table.getChildAt<arrow.DataType>(index) : null;
    if (!vector || (typeof column === 'string' && names.lastIndexOf(column) !== index))
      throw new np.ValueError(
        expected('columns', `just one of ${names.join(', ')}, or its number`, describe(column)),
      );
    return [`column ${describe(names[index])}`, vector];
  });
}

function fromTable(table: arrow.Table, options: FromArrowOptions): np.NDArray {
  const chosen = chosenColumns(table, options.columns).map(([name, vector]) => ({
    name,
    column: columnOf(vector, name),
  }));
  if (chosen.length === 0) return np.zeros([table.numRows, 0], { dtype: options.dtype });
  const dtype = options.dtype ?? np.concatenate(chosen.map(({ column }) => column.values.slice(':0'))).dtype;
  const columns = chosen.map(({ name, column }) => withoutNulls(column, dtype, options.fillValue, name));
  // Column after column, as Arrow has them, so that each is one plain copy.
  return columns.length === 1 ? np.expandDims(columns[0], 1) : np.stack(columns).T;
}

/** A Vector as a 1-D array, or a Table as a 2-D one with its columns promoted to one dtype. */
export function fromArrow<T extends arrow.DataType, D extends np.DType = DTypeOfArrow<T>>(
  vector: arrow.Vector<T>,
  options?: Omit<FromArrowOptions<D>, 'columns'>,
): np.NDArray<D>;
export function fromArrow<D extends np.DType = np.NumericDType>(
  table: Pick<arrow.Table, 'numRows' | 'numCols'>,
  options?: FromArrowOptions<D>,
): np.NDArray<D>;
export function fromArrow(source: unknown, options: FromArrowOptions = {}): np.NDArray {
  checkOptionNames('fromArrow', options, ['dtype', 'fillValue', ...(isTable(source) ? ['columns'] : [])]);
  try {
    if (isTable(source)) return fromTable(source, options);
    if (!isVector(source))
      throw typeError(expected('source', 'a Vector, a Table or a RecordBatch', describe(source)));
    const column = columnOf(source, 'source');
    return withoutNulls(column, options.dtype ?? column.values.dtype, options.fillValue, 'source');
  } catch (error) {
    throw attribute(error, 'fromArrow');
  }
}
