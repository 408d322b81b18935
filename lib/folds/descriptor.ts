// What the rest of the library knows of a fold. Nothing tells one fold from another by its name.

import type { ReduceOp } from '../../types/addon.js';
import type { Options } from '../args/options.js';

export interface Fold {
  /** An `element` is one of the values, and a `range` the difference of two. */
  readonly gives: 'total' | 'element' | 'range' | 'position' | 'flag' | 'count' | 'statistic' | 'quantile';
  /** A `nan` form passes over NaN without being asked. */
  readonly skipsNan?: boolean;
  /** The reduction that it is, if it is one of NumPy's own. */
  readonly op?: ReduceOp;
  /** For one that gives a row's element, the native fold that finds that row. */
  readonly picks?: string;
  /** For a statistic: the native fold whose states it finishes from, */
  readonly kernel?: string;
  /** and the number that the kernel takes from the options. */
  readonly option?: (options: Options) => number;
  /** The function that folds the results for parts of an array into that for the whole, if one does. */
  readonly joinedBy?: string;
  /** For an element, the end of the dtype's range that every value beats. */
  readonly worst?: 'min' | 'max';
  /** For one that takes `q`, what stands for all of the values: 1, or 100. */
  readonly whole?: number;
  /** For one that takes no `where`, its `nan` form. */
  readonly nanForm?: string;
}
