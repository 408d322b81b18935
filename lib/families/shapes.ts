// Functions from one array to the same elements in another arrangement.

import type { ArrayInput, DTypeOf } from '../../types/arrays.js';
import type { Overridable } from '../../types/protocol.js';
import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import type { Options } from '../args/options.js';
import { define } from '../dispatch/define.js';
import type { Definition, Probes } from '../dispatch/definitions.js';
import type { NDArray } from '../ndarray/ndarray.js';
import { padAxes } from '../view/reshaping.js';
import { MAX_DIMS, type View } from '../view/view.js';

export function defineShaping<Signature>(
  own: Omit<Definition, 'relevant'>,
  rearrange: (a: View, ...rest: never[]) => View,
): Signature {
  return define<Signature>({ ...own, relevant: ['a'] }, (a: unknown, b: never, c: never, d: never) =>
    wrap(rearrange(toView(a, 'a'), b, c, d)),
  );
}

export type EachAsArray<List> = { -readonly [I in keyof List]: NDArray<DTypeOf<List[I]>> };

const MOST_ARGUMENTS = MAX_DIMS;

/** A function of any number of arrays. */
export function defineVariadic<Signature>(
  name: string,
  options: readonly string[],
  run: (arrays: View[], options: Options) => unknown,
): Signature {
  const probes: Probes = ({ vector, column }) => [[vector, column]];
  return define<Signature>(
    { name, args: [], optional: MOST_ARGUMENTS, options, relevant: ['*'], probes },
    (...args: unknown[]) => {
      const given = args.pop() as Options;
      return run(
        args
          .slice(0, args.findLastIndex((arg) => arg !== undefined) + 1)
          .map((arg, i) => toView(arg, `argument ${i + 1}`)),
        given,
      );
    },
  );
}

export type AtLeast<Name extends string> = Overridable<
  Name,
  {
    <A extends ArrayInput>(a: A): NDArray<DTypeOf<A>>;
    <const List extends ArrayInput[]>(...arrays: List): EachAsArray<List>;
  }
>;

export function defineAtLeast<Name extends string>(name: Name, ndim: number): AtLeast<Name> {
  return defineVariadic(name, [], (arrays) => {
    const padded = arrays.map((array) => wrap(padAxes(array, ndim)));
    return padded.length === 1 ? padded[0] : padded;
  });
}
