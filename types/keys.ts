// The types of `by` and `window`, and of a Categorical's categories.

import type { ArrayInput, DTypeOf } from './arrays.js';
import type { NDArray } from './classes.js';
import type { Scalar } from './dtypes.js';
import type { ListOptions, ValueOf } from './values.js';

/** An array of dtype `object` whose elements are known to be strings. A missing one is null. */
export interface TextArray extends Omit<
  NDArray<'object'>,
  'get' | 'tolist' | 'toArray' | 'take' | 'mask' | 'slice'
> {
  get(index: number | bigint): string;
  tolist(): string[];
  /** As `tolist`, with a type that allows for a missing text. */
  toArray(options?: ListOptions<boolean>): (string | null)[];
  take(indices: Exclude<ArrayInput, Scalar>): TextArray & NDArray<'object'>;
  mask(mask: ArrayInput): TextArray & NDArray<'object'>;
  slice(rows: string): TextArray & NDArray<'object'>;
}

export type Texts = TextArray & NDArray<'object'>;

/** What a Categorical is known by below the layer of its class. */
export interface HasCategories<C = unknown> {
  readonly categories: C;
  readonly codes: NDArray<'int32'>;
}

export type KeyValue = string | number | bigint | boolean | Date | null | undefined;
export type KeyColumn = HasCategories | Exclude<ArrayInput, Scalar | Date> | readonly KeyValue[];

/** An element of an array or of a Categorical, or one of some categories, as a JS value. */
export type ValueIn<C, Json = false> = C extends Texts
  ? string | null
  : C extends NDArray<infer D>
    ? ValueOf<D, Json>
    : C extends HasCategories<infer Own>
      ? ValueIn<Own, Json>
      : unknown extends C
        ? unknown
        : { -readonly [Name in keyof C]: ValueIn<C[Name], Json> };

/** A Categorical, or anything that makes one. */
export type KeyInput = KeyColumn | Readonly<Record<string, KeyColumn>>;

export type CategoriesOf<V> =
  V extends HasCategories<infer C>
    ? C
    : V extends readonly (string | null | undefined)[] | NDArray<'object'>
      ? Texts
      : V extends readonly (infer Item)[]
        ? NDArray<DTypeOf<NonNullable<Item>>>
        : V extends ArrayInput
          ? NDArray<DTypeOf<V>>
          : { readonly [Name in keyof V]: CategoriesOf<V[Name]> };

export interface WindowRules {
  minCount?: number | undefined;
  closed?: 'right' | 'left' | 'both' | 'neither' | undefined;
}

export type WindowInput =
  | number
  | ({ size: number; center?: boolean | undefined } & WindowRules)
  | ({ span: number | bigint | string; over: ArrayInput } & WindowRules);
