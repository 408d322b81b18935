// Functions that are a native fold and a descriptor, and nothing else.

import type { Options } from '../args/options.js';
import { define } from '../dispatch/define.js';
import type { Definition } from '../dispatch/definitions.js';
import type { Fold } from '../folds/descriptor.js';
import { statisticOf, statisticOfPairs } from '../folds/statistics.js';
import { reductionProbes } from './probes.js';

interface Statistic extends Pick<Fold, 'option'> {
  /** Of the function, and of its fold in native/folds. */
  readonly name: string;
  /** Besides those that every fold takes. */
  readonly options?: readonly string[];
}

/** A fold of `a` that NumPy does not have. */
export function foldDefinition(name: string, fold: Fold, options: readonly string[] = []): Definition {
  return {
    name,
    fold,
    args: ['a'],
    options: ['axis', 'keepdims', 'where', 'by', 'window', 'skipNan', ...options],
    bare: 'axis',
    relevant: ['a', 'where'],
    probes: reductionProbes('matrix'),
  };
}

export function defineStatistic<Signature>({ name, options, ...own }: Statistic): Signature {
  const fold: Fold = { gives: 'statistic', kernel: name, ...own };
  return define(foldDefinition(name, fold, options), (a: unknown, given: Options) =>
    statisticOf(fold, a, given),
  );
}

export function definePairStatistic<Signature>({ name, options, ...own }: Statistic): Signature {
  const fold: Fold = { gives: 'statistic', kernel: name, ...own };
  return define(
    {
      ...foldDefinition(name, fold, options),
      args: ['x', 'y'],
      relevant: ['x', 'y', 'where'],
      probes: ({ matrix, other }) => [
        [matrix, other],
        [matrix, other, { axis: 1 }],
      ],
    },
    (x: unknown, y: unknown, given: Options) => statisticOfPairs(fold, x, y, given),
  );
}
