// The columns that `ndfold/table` gives, whose lists have precise types.

import type { ArrayInput } from './arrays.js';
import type { Categorical, NDArray } from './classes.js';
import type { DType, Scalar, ScalarOf } from './dtypes.js';
import type { Texts } from './keys.js';
import type { JsonOf } from './values.js';

/**
 * What is known of an array with one axis. TypeScript compares overloads without their type parameters, so these let a
 * variable that starts as a column take a plain array later.
 */
interface OneAxis<Item, JsonItem> {
  /** The elements, as a plain list. */
  tolist<List = Item[]>(): NoInfer<List>;
  tolist(): unknown[];
  toJSON<List = JsonItem[]>(): NoInfer<List>;
  toJSON(): unknown;
  slice(rows: string): this;
  mask(mask: ArrayInput): this;
  take(indices: Exclude<ArrayInput, Scalar>): this;
}

/** A 1-D array. */
export type Column<D extends DType = DType> = OneAxis<ScalarOf[D], JsonOf<D, number>> & NDArray<D>;

type MayMissText = OneAxis<string | null, string | null> & {
  get<Text = string | null>(index: number | bigint): NoInfer<Text>;
  get(index: number | bigint): unknown;
};

/** A 1-D array of texts, of which one may be missing. */
export type Labels = MayMissText & Texts;

/** A Categorical of texts, of which one may be missing. */
export type TextColumn = MayMissText & { readonly categories: Labels } & Categorical<Texts>;
