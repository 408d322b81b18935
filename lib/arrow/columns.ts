// A Vector as its values and its validity, and back.

import * as arrow from 'apache-arrow';
import * as np from '../index.js';

import { expected, typeError } from '../base/errors.js';
import { packBits, unpackBits } from './bitmaps.js';
import { timeDTypeOfArrow, timesForArrow, timesOfChunk } from './times.js';
import { ARROW_TYPES, dtypeOfArrow } from './types.js';

export interface Column {
  /** 1-D. Under a null there may be anything. */
  readonly values: np.NDArray;
  /** Undefined if there is no null. */
  readonly valid: np.NDArray | undefined;
}

export type AnyVector = arrow.Vector<arrow.DataType>;

export function validityOf({ values, valid }: Column): np.NDArray {
  return valid ?? np.broadcastTo(true, values.shape);
}

function columnOfChunk(chunk: arrow.Data, dtype: np.DType): Column {
  const { type, length, offset } = chunk;
  // Arrow may leave out the values, or the bitmap, of a chunk that is all null.
  if (arrow.DataType.isNull(type) || chunk.nullCount === length)
    return { values: np.zeros(length, { dtype }), valid: np.zeros(length, { dtype: 'bool' }) };
  // Slicing moves the start of the values, but for bits it only notes an offset.
  const bitmap = chunk.nullBitmap as Uint8Array | undefined;
  const valid = bitmap?.length && chunk.nullCount !== 0 ? unpackBits(bitmap, offset, length) : undefined;
  if (arrow.DataType.isBool(type))
    return { values: unpackBits(chunk.values as Uint8Array, offset, length), valid };
  if (arrow.DataType.isFloat(type) && type.precision === arrow.Precision.HALF) {
    const halves = (chunk.values as Uint16Array).subarray(0, length);
    return { values: np.frombuffer(halves, { dtype: 'float16' }).astype('float32'), valid };
  }
  if (timeDTypeOfArrow(type)) return { values: timesOfChunk(chunk, dtype as np.TimeDType), valid };
  const stored: np.NDArray = new np.NDArray((chunk.values as np.TypedArray).subarray(0, length), {
    shape: [length],
  });
  if (!arrow.DataType.isDictionary(type)) return { values: stored, valid };

  const dictionary = columnOf(chunk.dictionary as AnyVector, 'dictionary');
  if (dictionary.values.size === 0) return { values: np.zeros(length, { dtype }), valid };
  const keys = valid ? np.where(valid, stored, 0) : stored;
  const known = dictionary.valid && np.take(dictionary.valid, keys);
  return {
    values: np.take(dictionary.values, keys),
    valid: known ? np.logicalAnd(known, valid ?? true) : valid,
  };
}

/** The values are the Vector's own memory if it has one chunk of integers or floats. */
export function columnOf(vector: AnyVector, argument: string): Column {
  const dtype = dtypeOfArrow(vector.type);
  if (!dtype)
    throw typeError(
      expected(
        argument,
        'integers, floats or booleans, or times',
        `a Vector of ${vector.type[Symbol.toStringTag]}`,
      ),
    );
  const chunks = vector.data.filter(({ length }) => length > 0).map((chunk) => columnOfChunk(chunk, dtype));
  if (chunks.length <= 1) return chunks.at(0) ?? { values: np.zeros(0, { dtype }), valid: undefined };
  return {
    values: np.concatenate(chunks.map(({ values }) => values)),
    valid: chunks.some(({ valid }) => valid) ? np.concatenate(chunks.map(validityOf)) : undefined,
  };
}

export function firstNull({ valid }: Column): number | undefined {
  return valid && !np.all(valid) ? np.argmin(valid) : undefined;
}

/** The Vector shares the values' memory if they are adjacent, and not bool. */
export function vectorOf({ values, valid }: Column): AnyVector {
  const { dtype, size: length } = values;
  if (dtype === 'object') throw typeError(expected('a', 'a numeric dtype', 'object'));
  if (dtype.includes('[')) {
    const [type, data] = timesForArrow(values);
    const known = np.logicalAnd(np.isfinite(values), valid ?? true);
    const nullCount = length - np.countNonzero(known);
    return new arrow.Vector([
      arrow.makeData({
        // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- every fixed-width type takes these
        type: type as arrow.Int,
        length,
        nullCount,
        nullBitmap: nullCount > 0 ? packBits(known) : undefined,
        data: data as Int32Array,
      }),
    ]);
  }
  const run = values.ravel();
  const data =
    dtype === 'bool' ? packBits(run) : (run.data as np.TypedArray).subarray(run.offset, run.offset + length);
  const nullCount = valid ? length - np.countNonzero(valid) : 0;
  const nullBitmap = valid && nullCount > 0 ? packBits(valid) : undefined;
  const type = new ARROW_TYPES[dtype as np.NumericDType]() as arrow.Int;
  return new arrow.Vector([
    arrow.makeData({ type, length, nullCount, nullBitmap, data: data as Int32Array }),
  ]);
}
