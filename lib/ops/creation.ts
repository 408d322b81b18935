import type { ArrayInput, Chosen, DTypeOf, NoOptions, Only, ShapeInput } from '../../types/arrays.js';
import type { DType, FloatDType } from '../../types/dtypes.js';
import type { AnyOrder, CreateOptions, LikeOptions, Optional, OrderOption } from '../../types/options.js';
import type { Overridable } from '../../types/protocol.js';
import type { Gives, Heavy, Takes, Timing } from '../../types/timing.js';
import { toShape } from '../args/axes.js';
import { toView } from '../args/operands.js';
import { either, NO_OPTIONS, optionalDType, toInteger, type Options } from '../args/options.js';
import { allocate, allocateZeros } from '../array/allocate.js';
import { copyInto, copyOf } from '../array/copying.js';
import { FLOAT64, type DTypeInfo } from '../array/dtypes.js';
import { NDArray, wrap } from '../array/ndarray.js';
import { fitValues, padAxes } from '../array/reshaping.js';
import { isFortran, MAX_DIMS, type View } from '../array/view.js';
import { define, type Spec } from '../dispatch/define.js';
import { takerOf } from '../dispatch/takers.js';
import { describe, expected, typeError, ValueError } from '../errors.js';
import { arrayFunction } from '../protocol.js';
import { join } from './joining.js';
import { keepsFortran, wantsFortran } from './shaping.js';

/** A function that makes an array. Only its `like` option takes part in dispatch. */
export function defineCreation<Signature>(
  spec: Omit<Spec, 'relevant'>,
  create: (...args: never[]) => unknown,
): Signature {
  return define<Signature>(
    { ...spec, options: ['dtype', 'like', ...(spec.options ?? [])], relevant: ['like'] },
    (...args: never[]) => {
      const { like } = args[args.length - 1] as Options;
      if (like !== undefined && !takerOf(like, arrayFunction) && !ArrayBuffer.isView(like)) {
        throw typeError(
          expected('like', 'an array, or an object that takes part in dispatch', describe(like)),
        );
      }
      return create(...args);
    },
  );
}

function convert(value: unknown, options: Options, alwaysCopies: boolean): unknown {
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
  return (value as object | null | undefined)?.constructor === NDArray ? value : wrap(view);
}

/** With a float dtype, `null` is NaN. */
type ListWithNulls = readonly (ArrayInput | null | ListWithNulls)[];

export interface ConvertCalls<T extends Timing, ConvertOptions> {
  (a: unknown, options: Takes<T, ConvertOptions> & { dtype: 'object' }): Gives<T, NDArray<'object'>>;
  <D extends FloatDType>(
    a: ListWithNulls,
    options: Takes<T, ConvertOptions> & { dtype: D },
  ): Gives<T, NDArray<D>>;
  <A extends ArrayInput, const O extends Takes<T, ConvertOptions> | NoOptions = NoOptions>(
    a: A,
    options?: Only<O, Takes<T, ConvertOptions>> & Takes<T, ConvertOptions>,
  ): Gives<T, NDArray<Chosen<O, DTypeOf<A>>>>;
}
type Converter<Name extends string, Own = unknown> = Heavy<
  Name,
  ConvertCalls<'now', CreateOptions & OrderOption<AnyOrder> & Own>,
  ConvertCalls<'later', CreateOptions & OrderOption<AnyOrder> & Own>
>;

/** A new array with a copy of the data. */
export const array: Converter<'array', Optional<{ ndmin: number }>> = defineCreation(
  { name: 'array', args: ['a'], options: ['order', 'ndmin'] },
  (a: unknown, options: Options) => convert(a, options, true),
);

/** The data as an NDArray, copied only if it must be. */
export const asarray: Converter<'asarray'> = defineCreation(
  { name: 'asarray', args: ['a'], options: ['order'] },
  (a: unknown, options: Options) => convert(a, options, false),
);

/** Overwrites `target` with broadcast values. JS values must fit its dtype. */
export function assignValues(target: View, values: unknown, argument: string): View {
  return copyInto(
    target,
    fitValues(toView(values, argument, target.dtype), target.shape, argument),
    argument,
  );
}

/** `empty` is zeroed too, so that it never shows another's memory. */
function filled(
  shape: readonly number[],
  dtype: DTypeInfo,
  fortran: boolean,
  value: unknown,
  isZero: boolean,
): NDArray {
  return wrap(
    isZero
      ? allocateZeros(shape, dtype, fortran)
      : assignValues(allocate(shape, dtype, fortran), value, 'fillValue'),
  );
}

type FilledOptions = CreateOptions & OrderOption;
type Filler<Name extends string> = Overridable<
  Name,
  <const O extends FilledOptions = NoOptions>(
    shape: ShapeInput,
    options?: Only<O, FilledOptions> & FilledOptions,
  ) => NDArray<Chosen<O, 'float64'>>
>;

function defineFiller<Name extends string>(name: Name, value: number): Filler<Name> {
  return defineCreation({ name, args: ['shape'], options: ['order'] }, (shape: unknown, options: Options) =>
    filled(
      toShape(shape),
      optionalDType(options.dtype) ?? FLOAT64,
      wantsFortran(options.order),
      value,
      value === 0,
    ),
  );
}

export const zeros = defineFiller('zeros', 0);
export const ones = defineFiller('ones', 1);
/** An array to be overwritten. Rely on nothing about its contents. */
export const empty = defineFiller('empty', 0);

/** An array with every element set to `fillValue`, which broadcasts and gives the default dtype. */
export const full: Overridable<
  'full',
  <A extends ArrayInput, const O extends FilledOptions = NoOptions>(
    shape: ShapeInput,
    fillValue: A,
    options?: Only<O, FilledOptions> & FilledOptions,
  ) => NDArray<Chosen<O, DTypeOf<A>>>
> = defineCreation(
  { name: 'full', args: ['shape', 'fillValue'], options: ['order'] },
  (shape: unknown, value: unknown, options: Options) =>
    filled(
      toShape(shape),
      optionalDType(options.dtype) ?? toView(value, 'fillValue').dtype,
      wantsFortran(options.order),
      value,
      false,
    ),
);

function filledLike(prototype: unknown, value: unknown, isZero: boolean, options: Options): NDArray {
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

const LIKE_OPTIONS = ['dtype', 'shape', 'order'];

type Like<Name extends string, Rest extends unknown[]> = Overridable<
  Name,
  <A extends ArrayInput, const O extends LikeOptions = NoOptions>(
    a: A,
    ...rest: [...Rest, options?: Only<O, LikeOptions> & LikeOptions]
  ) => NDArray<Chosen<O, DTypeOf<A>>>
>;

function defineLike<Name extends string>(name: Name, value: number): Like<Name, []> {
  return define(
    { name, args: ['a'], options: LIKE_OPTIONS, relevant: ['a'] },
    (a: unknown, options: Options) => filledLike(a, value, value === 0, options),
  );
}

export const zerosLike = defineLike('zerosLike', 0);
export const onesLike = defineLike('onesLike', 1);
export const emptyLike = defineLike('emptyLike', 0);
export const fullLike: Like<'fullLike', [fillValue: ArrayInput]> = define(
  { name: 'fullLike', args: ['a', 'fillValue'], options: LIKE_OPTIONS, relevant: ['a'] },
  (a: unknown, value: unknown, options: Options) => filledLike(a, value, false, options),
);

type FromiterOptions = CreateOptions & Optional<{ count: number }>;

/** In batches, since a long iterable would outgrow a plain array. */
function readIterable(iterable: unknown, count: number, dtype: DTypeInfo | undefined): View {
  if (typeof (iterable as Partial<Iterable<unknown>> | null | undefined)?.[Symbol.iterator] !== 'function') {
    throw typeError(expected('iterable', 'something iterable', describe(iterable)));
  }
  const batches: View[] = [];
  const items: unknown[] = [];
  let taken = 0;
  const flush = (): void => {
    const start = taken - items.length;
    batches.push(toView(items.splice(0), start === 0 ? 'iterable' : `iterable.drop(${start})`, dtype));
  };
  for (const item of count === 0 ? [] : (iterable as Iterable<unknown>)) {
    if (items.length === 65_536) flush();
    items.push(item);
    if (++taken === count) break;
  }
  if (taken < count) throw new ValueError(expected('iterable', `${count} items`, String(taken)));
  flush();
  return batches.length === 1 ? batches[0] : join(batches, NO_OPTIONS, (parts) => [parts, 0])[0];
}

/** An array of an iterable's items: all of them, or the first `count`. */
export const fromiter: Overridable<
  'fromiter',
  {
    <D extends DType>(
      iterable: Iterable<unknown>,
      dtype: D,
      options?: Omit<FromiterOptions, 'dtype'>,
    ): NDArray<D>;
    <Item, const O extends FromiterOptions = NoOptions>(
      iterable: Iterable<Item>,
      options?: Only<O, FromiterOptions> & FromiterOptions,
    ): NDArray<Chosen<O, DTypeOf<Item>>>;
  }
> = defineCreation(
  { name: 'fromiter', args: ['iterable'], optional: 1, options: ['count'] },
  (iterable: unknown, dtype: unknown, options: Options) => {
    const wanted = optionalDType(either(dtype, options, 'dtype'));
    return wrap(readIterable(iterable, toInteger(options.count ?? -1, 'count'), wanted));
  },
);
