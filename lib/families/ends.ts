// first and last.

import type { Ends } from '../../types/functions.js';
import { runRoutine } from '../addon/routines.js';
import { wrap } from '../args/brand.js';
import { toOrderedView } from '../args/operands.js';
import type { Options } from '../args/options.js';
import { expected, formatShape, ValueError } from '../base/errors.js';
import { emptyEntryError, toGrouping } from '../compute/grouping.js';
import { countTrue } from '../compute/fold-all.js';
import { takeAlong } from '../compute/take.js';
import { allocate } from '../memory/allocate.js';
import { copyOf, flatRun, reshaped } from '../memory/copying.js';
import { mapped, setWhere, ticksOf } from '../memory/mapping.js';
import { INT64, isTime, Kind } from '../view/dtypes.js';
import { readElement } from '../view/elements.js';
import { replaced, sliceAxis } from '../view/reshaping.js';
import { NAT } from '../view/times.js';
import { axisProbes } from './probes.js';
import { defineSeries } from './series.js';

export function defineEnd<Name extends 'first' | 'last'>(name: Name): Ends<Name> {
  return defineSeries({ name, probes: axisProbes('matrix') }, (value: unknown, options: Options) => {
    const given = toOrderedView(value, 'a');
    const isLone = options.by === undefined && (options.axis ?? null) === null;
    const a = isLone ? reshaped(given, [given.size]) : given;
    const grouping = toGrouping(a, options, options.axis);
    const { axis, key } = grouping;
    if (!key) {
      if (a.shape[axis] === 0)
        throw new ValueError(
          expected('a', 'at least one element to choose from', `shape ${formatShape(given.shape)}`),
        );
      const end = sliceAxis(a, axis, name === 'first' ? 0 : a.shape[axis] - 1, 1);
      return isLone ? readElement(end, end.offset) : wrap(reshaped(copyOf(end), a.shape.toSpliced(axis, 1)));
    }
    const positions = allocate([key.count], INT64);
    runRoutine('findEnds', name === 'last', positions, flatRun(key.codes));
    const isEmpty = reshaped(
      mapped('less', INT64, positions, 0),
      replaced(
        a.shape.map(() => 1),
        axis,
        key.count,
      ),
    );
    const hasEmpty = countTrue(isEmpty) > 0;
    if (hasEmpty && a.dtype.kind < Kind.Float) throw emptyEntryError(grouping, isEmpty);
    const ends =
      a.shape[axis] === 0
        ? allocate(replaced(a.shape, axis, key.count), a.dtype)
        : takeAlong(a, positions, axis, 'clip');
    if (hasEmpty) setWhere(ticksOf(ends), isEmpty, isTime(a.dtype) ? NAT : NaN);
    return wrap(ends);
  });
}
