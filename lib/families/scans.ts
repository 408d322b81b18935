// Running results.

import { isAbsent, toAxis } from '../args/axes.js';
import type { Options } from '../args/options.js';
import { expected, ValueError } from '../base/errors.js';
import { toGrouping } from '../folds/grouping.js';
import type { ObjectOp } from '../folds/object-arithmetic.js';
import { CUMPROD_OPTIONS, CUMSUM_OPTIONS, runningFold } from '../folds/scan.js';
import { toCastable } from '../folds/totals.js';
import { define } from '../dispatch/define.js';
import type { Derivation } from '../dispatch/definitions.js';
import { callByName, flattenedAny } from '../dispatch/derivation.js';
import { padAxes } from '../view/reshaping.js';
import { axisProbes } from './probes.js';

function fromAccumulate(ufunc: string): Derivation {
  const name = `${ufunc}.accumulate`;
  return {
    needs: [name, 'reshape'],
    run: (a: unknown, options: Options) =>
      callByName(name, isAbsent(options.axis) ? flattenedAny(a) : a, { ...options, axis: options.axis ?? 0 }),
  };
}

interface ScanForm {
  /** A type that has this ufunc's `accumulate` can derive it. */
  readonly ufunc?: string;
  readonly skipsNan?: boolean;
  readonly needsAxis?: boolean;
}

export function defineScan<Signature>(
  name: string,
  op: ObjectOp,
  { ufunc, skipsNan = false, needsAxis = false }: ScanForm,
): Signature {
  const options = [
    ...(op === 'sum' ? CUMSUM_OPTIONS : CUMPROD_OPTIONS),
    ...(needsAxis ? ['includeInitial'] : []),
  ];
  return define<Signature>(
    {
      name,
      args: ['a'],
      options,
      bare: 'axis',
      relevant: ['a', 'out'],
      method: !skipsNan && !needsAxis,
      fallsBackToMethod: !skipsNan && !needsAxis,
      probes: needsAxis
        ? ({ vector, matrix }) => [[vector], [matrix, { axis: 1, includeInitial: true }]]
        : axisProbes(skipsNan ? 'gappy' : 'matrix'),
      derivation: ufunc === undefined ? undefined : fromAccumulate(ufunc),
    },
    (value: unknown, given: Options) => {
      const a = padAxes(toCastable(value, given.dtype), 1);
      const { axis = given.by === undefined ? undefined : 0 } = given;
      if (axis === null && given.by !== undefined) toGrouping(a, given, axis);
      const ndim = a.shape.length;
      if (needsAxis && ndim > 1 && isAbsent(axis))
        throw new ValueError(expected('axis', `one for a ${ndim}-d array`, 'none'));
      return runningFold(
        op,
        skipsNan,
        a,
        isAbsent(axis) ? (ndim === 1 ? 0 : undefined) : toAxis(axis, ndim),
        given,
      );
    },
  );
}
