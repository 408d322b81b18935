// Functions that make arrays.

import type { NumberInput } from '../../types/arrays.js';
import type {
  ArrayInput,
  Chosen,
  DTypeOf,
  NoOptions,
  Only,
  ShapeInput,
  TimeInput,
} from '../../types/arrays.js';
import type { FloatDType, TimeDType } from '../../types/dtypes.js';
import type { CreateOptions, LikeOptions, Optional, OrderOption } from '../../types/options.js';
import type { Gives, Takes, Timing } from '../../types/promise-form.js';
import type { Overridable } from '../../types/protocol.js';
import { toShape } from '../args/axes.js';
import { OwnClass, wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { optionalDType, toInteger, type Options } from '../args/options.js';
import { describe, expected, typeError, ValueError } from '../base/errors.js';
import { arrayFunction } from '../base/symbols.js';
import { filled } from '../compute/indexing/fill.js';
import { keepsFortran, wantsFortran } from '../compute/indexing/shapes.js';
import { define } from '../dispatch/define.js';
import type { Definition } from '../dispatch/definitions.js';
import { participantOf } from '../dispatch/participants.js';
import { copyOf } from '../memory/copying.js';
import type { NDArray } from '../ndarray/ndarray.js';
import { FLOAT64 } from '../view/dtypes.js';
import { padAxes } from '../view/reshaping.js';
import { isFortran, MAX_DIMS } from '../view/view.js';
import { creationProbes, wholeArrayProbes } from './probes.js';

/** A function that makes an array. Only its `like` option takes part in dispatch. */
export function defineCreation<Signature>(
  own: Omit<Definition, 'relevant'>,
  create: (...args: never[]) => unknown,
): Signature {
  return define<Signature>(
    { ...own, options: ['dtype', 'like', ...(own.options ?? [])], relevant: ['like'] },
    (...args: never[]) => {
      const { like } = args[args.length - 1] as Options;
      if (like !== undefined && !participantOf(like, arrayFunction) && !ArrayBuffer.isView(like)) {
        throw typeError(
          expected('like', 'an array, or an object that takes part in dispatch', describe(like)),
        );
      }
      return create(...args);
    },
  );
}

export function convertToArray(value: unknown, options: Options, alwaysCopies: boolean): unknown {
  const wanted = optionalDType(options.dtype);
  const given = toView(value, 'a', wanted);
  const ndmin = toInteger(options.ndmin ?? 0, 'ndmin');
  if (ndmin > MAX_DIMS) throw new ValueError(expected('ndmin', `at most ${MAX_DIMS}`, String(ndmin)));
  const view = padAxes(given, ndmin);
  const dtype = wanted ?? view.dtype;
  const fortran = keepsFortran(options.order, view, 'K');
  const hasOrder =
    options.order === 'C'
      ? view.packed
      : !fortran || isFortran(view) || (view.packed && view.shape.length < 2);
  // A list has just been copied.
  if (dtype !== view.dtype || !hasOrder || (alwaysCopies && !Array.isArray(value)))
    return wrap(copyOf(view, dtype, fortran));
  // As in NumPy, an instance of a subclass becomes a plain NDArray.
  return (value as object | null | undefined)?.constructor === OwnClass && view === given
    ? value
    : wrap(view);
}

/** With a float dtype, `null` is NaN. */
type ListWithNulls = readonly (ArrayInput | null | ListWithNulls)[];

export interface ConvertCalls<T extends Timing, ConvertOptions> {
  (a: unknown, options: Takes<T, ConvertOptions> & { dtype: 'object' }): Gives<T, NDArray<'object'>>;
  <D extends TimeDType>(a: TimeInput, options: Takes<T, ConvertOptions> & { dtype: D }): Gives<T, NDArray<D>>;
  <D extends FloatDType>(
    a: ListWithNulls,
    options: Takes<T, ConvertOptions> & { dtype: D },
  ): Gives<T, NDArray<D>>;
  <A extends ArrayInput, const O extends Takes<T, ConvertOptions> | NoOptions = NoOptions>(
    a: A,
    options?: Only<O, Takes<T, ConvertOptions>> & Takes<T, ConvertOptions>,
  ): Gives<T, NDArray<Chosen<O, DTypeOf<A>>>>;
}

export type FilledOptions = CreateOptions & OrderOption;

type Filler<Name extends string> = Overridable<
  Name,
  <const O extends FilledOptions = NoOptions>(
    shape: ShapeInput,
    options?: Only<O, FilledOptions> & FilledOptions,
  ) => NDArray<Chosen<O, 'float64'>>
>;

export function defineFiller<Name extends string>(name: Name, value: number): Filler<Name> {
  return defineCreation(
    { name, args: ['shape'], options: ['order'], probes: creationProbes([2, 3]) },
    (shape: unknown, options: Options) =>
      filled(
        toShape(shape),
        optionalDType(options.dtype) ?? FLOAT64,
        wantsFortran(options.order),
        value,
        value === 0,
      ),
  );
}

export function filledLike(prototype: unknown, value: unknown, isZero: boolean, options: Options): NDArray {
  const a = toView(prototype, 'a');
  const shape = options.shape === undefined ? a.shape : toShape(options.shape);
  return filled(
    shape,
    optionalDType(options.dtype) ?? a.dtype,
    keepsFortran(options.order, a, 'K'),
    value,
    isZero,
  );
}

export const LIKE_OPTIONS = ['dtype', 'shape', 'order'];

export type Like<Name extends string, Rest extends unknown[]> = Overridable<
  Name,
  <A extends ArrayInput, const O extends LikeOptions = NoOptions>(
    a: A,
    ...rest: [...Rest, options?: Only<O, LikeOptions> & LikeOptions]
  ) => NDArray<Chosen<O, DTypeOf<A>>>
>;

export function defineLike<Name extends string>(name: Name, value: number): Like<Name, []> {
  return define(
    { name, args: ['a'], options: LIKE_OPTIONS, relevant: ['a'], probes: wholeArrayProbes },
    (a: unknown, options: Options) => filledLike(a, value, value === 0, options),
  );
}

export type SpacingOptions = CreateOptions & Optional<{ num: NumberInput; endpoint: boolean }>;

export type Spacing<Name extends string, Allowed> = Overridable<
  Name,
  {
    <const O extends Allowed | NoOptions = NoOptions>(
      start: NumberInput,
      stop: NumberInput,
      num: NumberInput,
      options?: Only<O, Allowed> & Allowed,
    ): NDArray<Chosen<O, 'float64'>>;
    <const O extends Allowed | NoOptions = NoOptions>(
      start: NumberInput,
      stop: NumberInput,
      options?: Only<O, Allowed> & Allowed,
    ): NDArray<Chosen<O, 'float64'>>;
  }
>;
