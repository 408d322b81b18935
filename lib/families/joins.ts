// Functions that put several arrays together.

import type { ArrayInput, Chosen, JoinedDType, NoOptions, OrOut } from '../../types/arrays.js';
import type { Gives, Takes, Timing } from '../../types/promise-form.js';
import type { Heavy } from '../../types/protocol.js';
import { toArrayResult } from '../args/arrays.js';
import { wrap } from '../args/brand.js';
import { NO_OPTIONS, type Options } from '../args/options.js';
import { className, expected, typeError } from '../base/errors.js';
import { join, joinShort, toParts } from '../compute/indexing/join.js';
import { define } from '../dispatch/define.js';
import type { Definition, Derivation, Probes } from '../dispatch/definitions.js';
import { callByName, shapeOf, withShape } from '../dispatch/derivation.js';
import type { NDArray } from '../ndarray/ndarray.js';
import type { View } from '../view/view.js';

export interface JoinCalls<T extends Timing, Allowed> {
  <const List extends readonly ArrayInput[], const O extends Allowed | NoOptions = NoOptions>(
    arrays: List,
    options?: O & Allowed,
  ): Gives<T, OrOut<O, NDArray<Chosen<O, JoinedDType<List>>>>>;
  <A extends NDArray, const O extends Allowed | NoOptions = NoOptions>(
    arrays: A,
    options?: O & Allowed,
  ): Gives<T, OrOut<O, NDArray<Chosen<O, A['dtype']>>>>;
}

export type Joiner<Name extends string, Options, Bare = never> = Heavy<
  Name,
  JoinCalls<'now', Options | Bare>,
  JoinCalls<'later', Takes<'later', Options> | Bare>
>;

export const STACK_OPTIONS = ['dtype', 'casting'];

/**
 * `arrange` gives each part its final shape, and says along which axis they meet. `isEndToEnd` if it leaves 1-D
 * parts as they are.
 */
export function defineJoiner<Signature>(
  own: Pick<Definition, 'name'> & Partial<Definition>,
  arrange: (parts: View[], axis: unknown) => [View[], unknown],
  isEndToEnd = false,
): Signature {
  const probes: Probes = ({ matrix, other, of }) => [
    [[of([1, 0, -2.5, 4]), of([2, 1, -2.5, 0.5])]],
    [[matrix, other]],
  ];
  const bare = own.options?.includes('axis') ? 'axis' : undefined;
  return define<Signature>(
    { args: ['arrays'], bare, relevant: ['...arrays', 'out'], probes, ...own },
    (arrays: unknown, given: Options) => {
      const operands = toParts(arrays);
      const short = isEndToEnd && given === NO_OPTIONS ? joinShort(operands) : undefined;
      if (short) return wrap(short);
      const { axis = 0 } = given;
      const joined = join(operands, given, (parts) => arrange(parts, axis));
      return toArrayResult(joined[0], joined[1], given.out);
    },
  );
}

/** A join that is `concatenate` of parts whose shapes have been changed. */
export function fromConcatenate(
  change: (shape: readonly number[], options: Options) => readonly number[],
  axisOf: (first: readonly number[], options: Options) => unknown,
): Derivation {
  const run = (arrays: unknown, options: Options): unknown => {
    if (!Array.isArray(arrays))
      throw typeError(expected('arrays', 'a list of arrays', className(arrays as object)));
    const parts = arrays.map((part) => withShape(part, (shape) => change(shape, options)));
    return callByName('concatenate', parts, { ...options, axis: axisOf(shapeOf(parts[0]), options) });
  };
  return { needs: ['concatenate', 'reshape'], run };
}
