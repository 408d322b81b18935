// Functions that fold an array along its axes.

import type { ReduceOp } from '../../types/addon.js';
import type { Reduction } from '../../types/functions.js';
import type { ExtremeOp } from '../../types/addon.js';
import type { ExtremeOptions, PositionOptions, TruthOptions, VarianceOptions } from '../../types/options.js';
import type { Options } from '../args/options.js';
import type { Fold } from '../folds/descriptor.js';
import { extreme, positionOfExtreme, type PositionOp } from '../folds/extremes.js';
import { MEAN_OPTIONS, spreadOf, toDdof } from '../folds/moments.js';
import { REDUCE_OPTIONS } from '../folds/reduce.js';
import { shortReducer } from '../folds/short-folds.js';
import { truth } from '../folds/truth.js';
import { define } from '../dispatch/define.js';
import type { Definition, Derivation, FoldDefinition } from '../dispatch/definitions.js';
import { callByName } from '../dispatch/derivation.js';
import { BOOL, INT64, type DTypeInfo } from '../view/dtypes.js';
import { oneAxisReductionProbes, reductionProbes } from './probes.js';

type Reduce = (a: unknown, options: Options) => unknown;

/** `options` are those besides `axis`, `out` and `keepdims`. */
export function defineReduction<Signature>(
  own: Pick<FoldDefinition, 'name' | 'fold'> & Partial<Definition>,
  reduce: Reduce,
): Signature {
  return define<Signature>(
    {
      args: ['a'],
      bare: 'axis',
      relevant: ['a', 'out'],
      fallsBackToMethod: own.method,
      probes: reductionProbes(own.fold.skipsNan ? 'gappy' : 'matrix'),
      ...own,
      options: [...new Set([...REDUCE_OPTIONS, ...(own.options ?? [])])],
    },
    reduce,
  );
}

/** A type that has this ufunc's `reduce` gets the reduction from it. */
export function fromUfuncReduce(ufunc: string): Derivation {
  const name = `${ufunc}.reduce`;
  return {
    needs: [name],
    run: (a: unknown, options: Options) => callByName(name, a, { axis: null, ...options }),
  };
}

/** `reduce`, with the short route for a plain call on a contiguous array. */
export function withShortRoute(
  op: ReduceOp,
  resultOf: (dtype: DTypeInfo) => DTypeInfo,
  reduce: Reduce,
): Reduce {
  const reduceShort = shortReducer(op, resultOf);
  return (a, options) => reduceShort(a, options) ?? reduce(a, options);
}

export function defineExtreme<Name extends ExtremeOp>(
  name: Name,
  fold: Pick<Fold, 'worst' | 'skipsNan'>,
  ufunc?: string,
): Reduction<Name, 'same', ExtremeOptions> {
  return defineReduction(
    {
      name,
      fold: { gives: 'element', op: name, joinedBy: name, ...fold },
      options: ['initial', 'where'],
      method: ufunc !== undefined,
      derivation: ufunc === undefined ? undefined : fromUfuncReduce(ufunc),
    },
    withShortRoute(
      name,
      (dtype) => dtype,
      (a, options) => extreme(name, a, options),
    ),
  );
}

export function definePosition<Name extends PositionOp>(
  name: Name,
  own: Pick<Fold, 'skipsNan' | 'nanForm'>,
): Reduction<Name, 'index', PositionOptions> {
  const { skipsNan } = own;
  const find = withShortRoute(
    name,
    () => INT64,
    (a, options) => positionOfExtreme(name, a, options),
  );
  return defineReduction(
    {
      name,
      fold: { gives: 'position', op: name, ...own },
      method: !skipsNan,
      probes: oneAxisReductionProbes(skipsNan ? 'gappy' : 'matrix'),
    },
    (a, options) => {
      const found = find(a, options);
      return typeof found === 'bigint' ? Number(found) : found;
    },
  );
}

export function defineTruth<Name extends 'any' | 'all'>(
  name: Name,
  ufunc: string,
): Reduction<Name, 'bool', TruthOptions> {
  return defineReduction(
    {
      name,
      fold: { gives: 'flag', op: name },
      options: ['where'],
      relevant: ['a', 'where', 'out'],
      method: true,
      derivation: fromUfuncReduce(ufunc),
    },
    withShortRoute(
      name,
      () => BOOL,
      (a, options) => truth(name, a, options),
    ),
  );
}

export function defineSpread<Name extends string>(
  name: Name,
  { takesRoot, skipsNan = false }: { takesRoot: boolean; skipsNan?: boolean },
  derivation?: Derivation,
): Reduction<Name, 'mean', VarianceOptions> {
  const fold: Fold = { gives: 'statistic', kernel: takesRoot ? 'std' : 'var', option: toDdof, skipsNan };
  return defineReduction(
    {
      name,
      fold,
      options: [...MEAN_OPTIONS, 'ddof', 'correction', 'mean'],
      relevant: skipsNan ? ['a', 'out'] : ['a', 'where', 'out', 'mean'],
      method: !skipsNan,
      probes: skipsNan
        ? reductionProbes('gappy')
        : (samples) => [...reductionProbes('matrix')(samples), [samples.matrix, { ddof: 1 }]],
      derivation,
    },
    (a, options) => spreadOf(fold, takesRoot, a, options),
  );
}
