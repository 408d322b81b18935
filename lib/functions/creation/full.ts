import type { ArrayInput, Chosen, DTypeOf, NoOptions, Only, ShapeInput } from '../../../types/arrays.js';
import type { Overridable } from '../../../types/protocol.js';
import { toShape } from '../../args/axes.js';
import { toView } from '../../args/operands.js';
import { optionalDType, type Options } from '../../args/options.js';
import { filled } from '../../compute/indexing/fill.js';
import { wantsFortran } from '../../compute/indexing/shapes.js';
import { defineCreation, type FilledOptions } from '../../families/creation.js';
import { creationProbes } from '../../families/probes.js';
import type { NDArray } from '../../ndarray/ndarray.js';

/**
 * An array with every element set to one value.
 *
 * @param shape A length, or one for each axis.
 * @param fillValue The value, or an array that broadcasts to the shape.
 * @param options.dtype The result's dtype. Default: that of `fillValue`.
 * @returns A new array.
 * @throws {ValueError} If a length is negative.
 * @throws {RangeError} If there is not enough memory.
 * @throws {OverflowError} If a JS value does not fit the dtype.
 * @example
 * np.full(2, 7); // => [7, 7]
 * @see numpy.full
 */
export const full: Overridable<
  'full',
  <A extends ArrayInput, const O extends FilledOptions = NoOptions>(
    shape: ShapeInput,
    fillValue: A,
    options?: Only<O, FilledOptions> & FilledOptions,
  ) => NDArray<Chosen<O, DTypeOf<A>>>
> = defineCreation(
  { name: 'full', args: ['shape', 'fillValue'], options: ['order'], probes: creationProbes([2, 3], 7) },
  (shape: unknown, value: unknown, options: Options) =>
    filled(
      toShape(shape),
      optionalDType(options.dtype) ?? toView(value, 'fillValue').dtype,
      wantsFortran(options.order),
      value,
      false,
    ),
);
