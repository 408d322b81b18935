import type { ArrayInput, CommonDType } from '../../../types/arrays.js';
import type { AxisOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toArrayResult } from '../../args/arrays.js';
import { isAbsent } from '../../args/axes.js';
import { toOperand } from '../../args/operands.js';
import { NO_OPTIONS, type Options } from '../../args/options.js';
import { join } from '../../compute/indexing/join.js';
import { define } from '../../dispatch/define.js';
import { callByName, flattenedAny } from '../../dispatch/derivation.js';
import type { NDArray } from '../../ndarray/ndarray.js';

export type AppendCall<T extends Timing> = <A extends ArrayInput, B extends ArrayInput>(
  arr: A,
  values: B,
  axis?: number | null | Takes<T, AxisOption>,
) => Gives<T, NDArray<CommonDType<A, B>>>;

/**
 * A new array with `values` at the end.
 *
 * @param arr The array.
 * @param values What to put after it.
 * @param options.axis The axis to join along. Default: none, and both are flattened.
 * @returns An array of the common dtype.
 * @throws {ValueError} If the shapes do not agree.
 * @example
 * np.append([1, 2], 3); // => [1, 2, 3]
 * @see numpy.append
 */
export const append: Heavy<'append', AppendCall<'now'>, AppendCall<'later'>> = define(
  {
    name: 'append',
    args: ['arr', 'values'],
    options: ['axis'],
    bare: 'axis',
    relevant: ['arr', 'values'],
    probes: ({ matrix, vector, column }) => [
      [matrix, vector],
      [matrix, column, { axis: 1 }],
    ],
    derivation: {
      needs: ['concatenate', 'reshape'],
      run: (arr: unknown, values: unknown, { axis }: Options) =>
        callByName('concatenate', isAbsent(axis) ? [arr, values].map(flattenedAny) : [arr, values], {
          axis: axis ?? 0,
        }),
    },
  },
  (arr: unknown, values: unknown, { axis = null }: Options) =>
    toArrayResult(
      ...join([toOperand(arr, 'arr'), toOperand(values, 'values')], NO_OPTIONS, (parts) => [parts, axis]),
      undefined,
    ),
);
