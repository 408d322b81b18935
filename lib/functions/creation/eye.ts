import type { Chosen, NoOptions, NumberInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { optionalDType, toCount, type Options } from '../../args/options.js';
import { wantsFortran, withDiagonal } from '../../compute/indexing/shapes.js';
import { defineCreation, type FilledOptions } from '../../families/creation.js';
import { creationProbes } from '../../families/probes.js';
import { scalarView } from '../../memory/allocate.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64, UINT8 } from '../../view/dtypes.js';

type EyeOptions = FilledOptions & Optional<{ k: NumberInput }>;

/**
 * A matrix of zeros, with ones along a diagonal.
 *
 * @param n The rows.
 * @param [m] The columns, by default as many.
 * @param options.k The diagonal: 0 is the main one, and 1 the one above it. Default: 0.
 * @returns A new 2-D array.
 * @throws {ValueError} If a length is negative.
 * @example
 * np.eye(2, 3, { k: 1 }); // => [[0, 1, 0], [0, 0, 1]]
 * @see numpy.eye
 */
export const eye: Overridable<
  'eye',
  {
    <const O extends EyeOptions = NoOptions>(
      n: NumberInput,
      m: NumberInput,
      options?: O & EyeOptions,
    ): NDArray<Chosen<O, 'float64'>>;
    <const O extends EyeOptions = NoOptions>(
      n: NumberInput,
      options?: O & EyeOptions,
    ): NDArray<Chosen<O, 'float64'>>;
  }
> = defineCreation(
  { name: 'eye', args: ['n'], optional: 1, options: ['k', 'order'], probes: creationProbes(3) },
  (n: unknown, m: unknown, options: Options) =>
    withDiagonal(
      [toCount(n, 'n'), toCount(m ?? n, 'm')],
      options.k,
      scalarView(1, UINT8, 'n'),
      optionalDType(options.dtype) ?? FLOAT64,
      wantsFortran(options.order),
    ),
);
