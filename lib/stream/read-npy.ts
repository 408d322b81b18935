import * as np from '../index.js';

import type { Optional } from '../../types/options.js';
import { optionalDType } from '../args/options.js';
import { toInput } from '../files/io/async-input.js';
import { readBatches } from '../files/npy/batches.js';
import { attributed } from '../base/errors.js';
import { toBatchRows, toReadable, toStreamOptions } from './batches.js';
import type { BatchStream, ReadOptions, StreamSource } from './options.js';

export type ReadNpyOptions<D extends np.DType = np.NumericDType> = ReadOptions & Optional<{ dtype: D }>;

/** A .npy file as batches of rows. One with no rows gives one empty batch, which has its shape and dtype. */
export function readNpy<D extends np.DType = np.NumericDType>(
  source: StreamSource,
  options?: ReadNpyOptions<D>,
): BatchStream<D> {
  return attributed('readNpy', () => {
    const { rows, dtype, signal, onProgress } = toStreamOptions(options, ['rows', 'dtype']);
    const [batchRows, cast] = [toBatchRows(rows), optionalDType(dtype)?.name];
    const input = toInput(source);
    async function* batches(): AsyncGenerator<np.NDArray, void> {
      for await (const batch of readBatches(input, batchRows, onProgress))
        yield np.asarray(batch, { dtype: cast });
    }
    return toReadable('readNpy', input, batches(), signal);
  });
}
