// Which Arrow type goes with which dtype.

import * as arrow from 'apache-arrow';
import type * as np from '../index.js';
import { timeDTypeOfArrow } from './times.js';

export const ARROW_TYPES = {
  bool: arrow.Bool,
  int8: arrow.Int8,
  int16: arrow.Int16,
  int32: arrow.Int32,
  int64: arrow.Int64,
  uint8: arrow.Uint8,
  uint16: arrow.Uint16,
  uint32: arrow.Uint32,
  uint64: arrow.Uint64,
  float16: arrow.Float16,
  float32: arrow.Float32,
  float64: arrow.Float64,
} as const;

export type ArrowTypeOf = { [D in np.NumericDType]: InstanceType<(typeof ARROW_TYPES)[D]> };

type Matching<T> = T extends arrow.Float16
  ? 'float32'
  : T extends arrow.Date_ | arrow.Timestamp
    ? np.DatetimeDType
    : { [D in np.NumericDType]: T extends ArrowTypeOf[D] ? D : never }[np.NumericDType];

/** Any numeric dtype where the Arrow type does not say which. */
export type DTypeOfArrow<T> = [Matching<T>] extends [never] ? np.NumericDType : Matching<T>;

/** Undefined for a type that holds neither numbers nor times: text, decimals, lists. */
export function dtypeOfArrow(type: arrow.DataType): np.DType | undefined {
  if (arrow.DataType.isBool(type)) return 'bool';
  if (arrow.DataType.isInt(type)) return `${type.isSigned ? '' : 'u'}int${type.bitWidth}`;
  // Half floats widen, exactly.
  if (arrow.DataType.isFloat(type)) return type.precision === arrow.Precision.DOUBLE ? 'float64' : 'float32';
  if (arrow.DataType.isNull(type)) return 'float64';
  return arrow.DataType.isDictionary(type)
    ? dtypeOfArrow(type.dictionary as arrow.DataType)
    : timeDTypeOfArrow(type);
}

/** By its members, since `import` and `require` give two copies of each of Arrow's classes. */
export function isVector(value: unknown): value is arrow.Vector<arrow.DataType> {
  const { data, type } = (value ?? {}) as Partial<arrow.Vector<arrow.DataType>>;
  return Array.isArray(data) && typeof type?.typeId === 'number';
}

/** A RecordBatch passes too. */
export function isTable(value: unknown): value is arrow.Table {
  const { schema, numRows } = (value ?? {}) as Partial<arrow.Table>;
  return Array.isArray(schema?.fields) && typeof numRows === 'number';
}
