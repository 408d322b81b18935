// quantile, percentile and their nan forms.

import type { Quantiles } from '../../types/functions.js';
import type { Options } from '../args/options.js';
import { QUANTILE_OPTIONS, quantilesOf } from '../folds/quantiles.js';
import { define } from '../dispatch/define.js';
import type { Probes } from '../dispatch/definitions.js';

export function defineQuantiles<Name extends string>(
  name: Name,
  { whole, skipsNan = false }: { whole: number; skipsNan?: boolean },
): Quantiles<Name> {
  const probes: Probes = ({ vector, matrix, gappy }) => [
    [vector, 0.3 * whole],
    [skipsNan ? gappy : matrix, [0, 0.75 * whole], { axis: 0 }],
  ];
  return define(
    {
      name,
      fold: { gives: 'quantile', whole, skipsNan },
      args: ['a', 'q'],
      options: QUANTILE_OPTIONS,
      bare: 'axis',
      relevant: ['a', 'q', 'out', 'weights'],
      probes,
    },
    (a: unknown, q: unknown, options: Options) => quantilesOf(a, q, whole, skipsNan, options),
  );
}
