import type { AsOptions, Checked, Chosen } from '../../../types/arrays.js';
import type { CreateOptions } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { optionalDType, toCount, type Options } from '../../args/options.js';
import { withDiagonal } from '../../compute/indexing/shapes.js';
import { defineCreation } from '../../families/creation.js';
import { creationProbes } from '../../families/probes.js';
import { scalarView } from '../../memory/allocate.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64, UINT8 } from '../../view/dtypes.js';

/**
 * A square matrix of zeros, with ones along its diagonal.
 *
 * @param n The rows.
 * @returns A new 2-D array.
 * @example
 * np.identity(2); // => [[1, 0], [0, 1]]
 * @see numpy.identity
 */
export const identity: Overridable<
  'identity',
  <const O extends CreateOptions | undefined = undefined>(
    n: number,
    options?: Checked<O, CreateOptions>,
  ) => NDArray<Chosen<AsOptions<O>, 'float64'>>
> = defineCreation(
  { name: 'identity', args: ['n'], probes: creationProbes(3) },
  (n: unknown, options: Options) =>
    withDiagonal(
      [toCount(n, 'n'), toCount(n, 'n')],
      0,
      scalarView(1, UINT8, 'n'),
      optionalDType(options.dtype) ?? FLOAT64,
    ),
);
