// Functions whose results depend on the order of the rows.

import type { Series } from '../../types/functions.js';
import type { DecayOptions, FillOptions } from '../../types/options.js';
import { runRoutine } from '../addon/routines.js';
import { wrap } from '../args/brand.js';
import { toNumericView, toOrderedView } from '../args/operands.js';
import { toFlag, toLimit, toNumber, type Options } from '../args/options.js';
import { expected, typeError, ValueError } from '../base/errors.js';
import { keyArguments, toGrouping } from '../folds/grouping.js';
import { define } from '../dispatch/define.js';
import type { Definition, Probes } from '../dispatch/definitions.js';
import { allocate } from '../memory/allocate.js';
import { copyOf } from '../memory/copying.js';
import { floatOf, Kind } from '../view/dtypes.js';
import { isFortran } from '../view/view.js';
import { axisProbes } from './probes.js';

export const SERIES_OPTIONS = ['axis', 'by'];

export function defineSeries<Signature>(
  own: Pick<Definition, 'name'> & Partial<Definition>,
  run: (...args: never[]) => unknown,
): Signature {
  return define<Signature>(
    {
      args: ['a'],
      bare: 'axis',
      relevant: ['a'],
      probes: axisProbes('gappy'),
      ...own,
      options: [...SERIES_OPTIONS, ...(own.options ?? [])],
    },
    run,
  );
}

function toAlpha({ alpha, span, halflife }: Options): number {
  if ([alpha, span, halflife].filter((given) => given !== undefined).length !== 1)
    throw typeError('give one of alpha, span and halflife');
  const [name, range] =
    alpha !== undefined
      ? ['alpha', 'more than 0, and at most 1']
      : span !== undefined
        ? ['span', '1 or more']
        : ['halflife', 'more than 0'];
  const given = toNumber(alpha ?? span ?? halflife, name);
  const found = name === 'alpha' ? given : name === 'span' ? 2 / (given + 1) : -Math.expm1(-Math.LN2 / given);
  if (given > 0 && found > 0 && found <= 1) return found;
  throw new ValueError(expected(name, range, String(given)));
}

const STATISTICS = ['ewmMean', 'ewmVar', 'ewmStd'] as const;

export function defineDecaying<Name extends (typeof STATISTICS)[number]>(
  name: Name,
): Series<Name, 'mean', DecayOptions> {
  const probes: Probes = ({ vector, gappy }) => [
    [vector, { span: 3 }],
    [gappy, { alpha: 0.5, axis: 1 }],
  ];
  return defineSeries(
    { name, options: ['alpha', 'span', 'halflife', 'adjust', 'ignoreNan'], bare: undefined, probes },
    (value: unknown, options: Options) => {
      const a = toNumericView(value, 'a');
      const settings = [
        toAlpha(options),
        toFlag(options.adjust, 'adjust', true),
        toFlag(options.ignoreNan, 'ignoreNan'),
      ];
      const keys = keyArguments(toGrouping(a, options, options.axis));
      const target = allocate(a.shape, floatOf(a.dtype), isFortran(a));
      runRoutine('weighByAge', STATISTICS.indexOf(name), ...settings, ...keys, target, a);
      return wrap(target);
    },
  );
}

export function defineFill<Name extends 'ffill' | 'bfill'>(name: Name): Series<Name, 'same', FillOptions> {
  return defineSeries({ name, options: ['limit'] }, (value: unknown, options: Options) => {
    const a = toOrderedView(value, 'a');
    const limit = Math.min(toLimit(options.limit ?? Infinity, 'limit'), a.size);
    const keys = keyArguments(toGrouping(a, options, options.axis));
    if (a.dtype.kind < Kind.Float) return wrap(copyOf(a));
    const target = allocate(a.shape, a.dtype, isFortran(a));
    runRoutine('fillGaps', limit, name === 'bfill', ...keys, target, a);
    return wrap(target);
  });
}
