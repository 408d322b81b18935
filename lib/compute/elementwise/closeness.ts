// isclose and allclose.

import type { MapOp } from '../../../types/addon.js';
import { VIEW, wrap } from '../../args/brand.js';
import { toFlag, toNumber, type Options } from '../../args/options.js';
import { scalarView } from '../../memory/allocate.js';
import type { NDArray } from '../../../types/classes.js';
import { BOOL, computedAs, floatOf } from '../../view/dtypes.js';
import { broadcastShapes } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';
import { mapOrDefer, runFused } from './deferred.js';
import { toFactors } from '../numeric/products.js';

export const CLOSE_OPTIONS = ['rtol', 'atol', 'equalNan'];

export function closeness(first: unknown, second: unknown, options: Options): View {
  const [a, b, common] = toFactors(first, second, ['a', 'b']);
  const work = computedAs(floatOf(common));
  const shape = broadcastShapes(a.shape, b.shape, 'b');
  const [rtol, atol] = [toNumber(options.rtol ?? 1e-5, 'rtol'), toNumber(options.atol ?? 1e-8, 'atol')].map(
    (tolerance) => scalarView(tolerance, work, 'rtol'),
  );
  const equalNan = toFlag(options.equalNan, 'equalNan');
  const number = (op: MapOp, ...inputs: View[]): View => mapOrDefer(op, work, work, shape, false, inputs);
  const flag = (op: MapOp, ...inputs: View[]): View =>
    mapOrDefer(op, op.startsWith('logical') ? BOOL : work, BOOL, shape, false, inputs);
  const run = (): NDArray => {
    const isNear = flag(
      'lessEqual',
      number('abs', number('subtract', a, b)),
      number('add', atol, number('multiply', rtol, number('abs', b))),
    );
    const isClose = flag('logicalOr', flag('logicalAnd', isNear, flag('isfinite', b)), flag('equal', a, b));
    return wrap(
      equalNan ? flag('logicalOr', isClose, flag('logicalAnd', flag('isnan', a), flag('isnan', b))) : isClose,
    );
  };
  return runFused(run)[VIEW];
}
