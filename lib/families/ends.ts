// first and last.

import type { Ends } from '../../types/functions.js';
import { toOrderedView } from '../args/operands.js';
import type { Options } from '../args/options.js';
import { endOf } from '../folds/ends.js';
import { axisProbes } from './probes.js';
import { defineSeries } from './series.js';

export function defineEnd<Name extends string>(name: Name, { isLast }: { isLast: boolean }): Ends<Name> {
  return defineSeries(
    {
      name,
      options: ['skipNan'],
      probes: axisProbes('matrix'),
      fold: { gives: 'element', picks: isLast ? 'lastRow' : 'firstRow' },
    },
    (value: unknown, options: Options) => endOf(isLast, toOrderedView(value, 'a'), options),
  );
}
