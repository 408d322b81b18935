// Signatures of the folds that NumPy does not have.

import type { ArrayInput, AsOptions, AxisOr, Checked, DTypeOf, Reduced } from './arrays.js';
import type { DType, Promote, ResultRules, TimeDType } from './dtypes.js';
import type { IsFold, Reduction, ReductionCalls, WithKeyCalls } from './functions.js';
import type { HasCategories } from './keys.js';
import type { Masking, Optional, ReducingAxes, Skipping } from './options.js';
import type { Gives, Takes, Timing } from './promise-form.js';
import type { Heavy } from './protocol.js';

export type FoldOptions = Optional<Omit<ReducingAxes, 'out'> & Masking & Skipping>;

export type BiasOptions = FoldOptions &
  Optional<{
    /** If false, corrects for the bias of a sample, as pandas does. Default: true. */
    bias: boolean;
  }>;

export type CovarianceOptions = FoldOptions &
  Optional<{
    /** What is taken from n in the divisor. Default: 1. */
    ddof: number;
  }>;

export type Statistic<Name extends string, Options = FoldOptions> = Reduction<Name, 'mean', Options>;

type FloatOf<D extends DType> = D extends TimeDType ? 'float64' : ResultRules['mean'][D];

type PairCall<T extends Timing, Options> = <
  X extends ArrayInput,
  Y extends ArrayInput,
  const O extends AxisOr<Takes<T, Options>> = undefined,
>(
  x: X,
  y: Y,
  options?: Checked<O, Takes<T, Options>>,
) => Gives<T, Reduced<Promote<FloatOf<DTypeOf<X>>, FloatOf<DTypeOf<Y>>>, AsOptions<O>, number>>;

export type PairStatistic<Name extends string, Options = FoldOptions> = Heavy<
  Name,
  PairCall<'now', Options>,
  PairCall<'later', Options>
>;

type KeyCountCall<T extends Timing> = <const O extends AxisOr<Takes<T, FoldOptions>> = undefined>(
  a: HasCategories,
  options?: Checked<O, Takes<T, FoldOptions>>,
) => Gives<T, Reduced<'int64', AsOptions<O>, number>>;

export type Counting<Name extends string> = IsFold &
  WithKeyCalls<
    Name,
    [KeyCountCall<'now'>, ReductionCalls<'now', 'index', FoldOptions>],
    [KeyCountCall<'later'>, ReductionCalls<'later', 'index', Takes<'later', FoldOptions>>]
  >;
