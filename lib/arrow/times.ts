// Arrow's dates, timestamps and durations.

import * as arrow from 'apache-arrow';
import * as np from '../index.js';
import { typeError } from '../base/errors.js';

const UNITS = ['s', 'ms', 'us', 'ns'] as const;

/** Older versions of Arrow have no class for it. */
const DURATION = 18;

export function timeDTypeOfArrow(type: arrow.DataType): np.TimeDType | undefined {
  if (arrow.DataType.isDate(type))
    return type.unit === arrow.DateUnit.DAY ? 'datetime64[D]' : 'datetime64[ms]';
  if (arrow.DataType.isTimestamp(type)) return `datetime64[${UNITS[type.unit]}]`;
  return (type.typeId as number) === DURATION
    ? `timedelta64[${UNITS[Reflect.get(type, 'unit') as number]}]`
    : undefined;
}

/** Some versions keep 64 bits as two of 32. */
export function timesOfChunk({ values, length }: arrow.Data, dtype: np.TimeDType): np.NDArray {
  const stored = values as Int32Array;
  if (dtype === 'datetime64[D]') return np.array(stored.subarray(0, length)).astype(dtype);
  return np.frombuffer(stored, { dtype, count: length });
}

/** Arrow has no unit coarser than seconds, but for dates in days. */
export function timesForArrow(times: np.NDArray): [type: arrow.DataType, data: np.TypedArray] {
  const [, kind, own] = /^(\w+)\[(\w+)\]$/.exec(times.dtype) ?? [];
  if (kind === 'datetime64' && 'YMWD'.includes(own)) {
    const days = np.where(np.isnat(times), 0, times.astype('datetime64[D]').astype('int64'));
    if (np.any(np.greater(np.abs(days), 2 ** 31 - 1)))
      throw new np.OverflowError("a date does not fit Arrow's 32 bits");
    return [new arrow.DateDay(), days.astype('int32').data];
  }
  const unit = Math.max(0, UNITS.indexOf(own as 's'));
  const ticks = times.astype(`${kind}[${UNITS[unit]}]` as np.TimeDType).data;
  if (kind === 'timedelta64' && !('Duration' in arrow))
    throw typeError('this version of Arrow has no type for a timedelta');
  const arrowUnit = [
    arrow.TimeUnit.SECOND,
    arrow.TimeUnit.MILLISECOND,
    arrow.TimeUnit.MICROSECOND,
    arrow.TimeUnit.NANOSECOND,
  ][unit];
  const type = kind === 'datetime64' ? new arrow.Timestamp(arrowUnit) : new arrow.Duration(arrowUnit);
  return [type, new (type.ArrayType as typeof BigInt64Array)(ticks.buffer)];
}
