// The dispatch protocol's types. docs/dispatch.md explains them.

import { arrayFunction, arrayUfunc, type resultTypes } from '../lib/base/symbols.js';
import type { ArrayInput, DTypeOf } from './arrays.js';
import type { NDArray } from './classes.js';
import type { Gives, HasPromiseForm, Timing } from './promise-form.js';

export type Constructor<T = object> = abstract new (...args: never[]) => T;

/** Options as the caller wrote them. */
export type Kwargs = Readonly<Record<string, unknown>>;

/** A public function, as a hook receives it. */
export interface ArrayFunction {
  (...args: unknown[]): unknown;
  readonly name: string;
  /** The function without dispatch. */
  readonly implementation: (...args: unknown[]) => unknown;
}

export type UfuncMethod = '__call__' | 'reduce' | 'accumulate' | 'reduceat' | 'outer' | 'at';

export interface HasArrayFunction {
  [arrayFunction](
    func: ArrayFunction,
    types: readonly Constructor[],
    args: readonly unknown[],
    kwargs: Kwargs,
  ): unknown;
}

export interface HasArrayUfunc {
  [arrayUfunc](
    ufunc: ArrayFunction,
    method: UfuncMethod,
    inputs: readonly unknown[],
    kwargs: Kwargs,
  ): unknown;
}

/** The object types among `T` that take part in dispatch, other than NDArray. */
type Participants<T> = T extends NDArray
  ? typeof resultTypes extends keyof T
    ? T
    : never
  : T extends HasArrayFunction | HasArrayUfunc
    ? T
    : T extends object
      ? typeof resultTypes extends keyof T
        ? T
        : never
      : never;

/** Looks at each argument, the items of a list, and the options that can hold an array. */
type ParticipantsIn<Argument> = Argument extends readonly (infer Item)[]
  ? Participants<Item>
  : | Participants<Argument>
    | Participants<
        Argument[keyof Argument &
          ('out' | 'like' | 'where' | 'weights' | 'bins' | 'sorter' | 'prepend' | 'append')]
      >;

type Declared<T, Name extends string> = T extends { readonly [resultTypes]?: infer Results }
  ? Name extends keyof Results
    ? Results[Name]
    : 'default' extends keyof Results
      ? Results['default']
      : unknown
  : unknown;

/** A call in which another array type takes part: its result is what that type declares. */
export type TakenOver<Name extends string, T extends Timing = 'now'> = <
  const Args extends readonly unknown[],
>(
  ...args: Args & ([ParticipantsIn<Args[number]>] extends [never] ? never : unknown)
) => Gives<T, Declared<ParticipantsIn<Args[number]>, Name>>;

/** A function with NDArray signatures `Plain` that other array types can take over. */
export type Overridable<Name extends string, Plain> = TakenOver<Name> &
  Plain & { readonly name: Name; readonly implementation: Plain };

/** An overridable function that `ndfold/promises` has too. */
export type Heavy<Name extends string, Now, Later> = Overridable<Name, Now> &
  HasPromiseForm<TakenOver<Name, 'later'> & Later>;

export interface RegisterOptions<T> {
  /** Other classes that may appear in a call. A call with any further type is declined. Default: any. */
  accepts?: readonly Constructor[] | undefined;
  /** Also answer the functions that follow from those in the table. Default: false. */
  derive?: boolean | undefined;
  /** The conversion hook, for a class that cannot be given the method. Default: none. */
  toNDArray?: ((value: T) => ArrayInput) | undefined;
  /** Answer functions missing from the table with NotImplementedButCoercible. Default: false. */
  coercible?: boolean | undefined;
}

/** What `duckarray` returns. A class that is only registered is not known to take part. */
export type Duck<A> = A extends NDArray | Participants<A>
  ? A
  : A extends ArrayInput
    ? NDArray<DTypeOf<A>>
    : A | NDArray;
