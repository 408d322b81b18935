import type { ArrayInput, CommonDType, DTypeOf, Given, NoOptions } from '../../types/arrays.js';
import type { Promote } from '../../types/dtypes.js';
import type { Optional } from '../../types/options.js';
import type { Gives, Heavy, Takes, Timing } from '../../types/timing.js';
import { toAxis } from '../args/axes.js';
import { checkNumeric, toNumericView, toOperand } from '../args/operands.js';
import { NO_OPTIONS, toCount, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { BOOL } from '../array/dtypes.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import { broadcastView, replaced, sliceAxis } from '../array/reshaping.js';
import { isFortran, type View } from '../array/view.js';
import { define } from '../dispatch/define.js';
import { expected, ValueError } from '../errors.js';
import * as engine from '../native/engine.js';
import { join } from './joining.js';

export type DiffOptions = Optional<{
  /** How many times to take differences; 1 by default. */
  n: number;
  /** The last by default. */
  axis: number;
  prepend: ArrayInput;
  append: ArrayInput;
}>;

type WithEnd<A, End> = End extends undefined ? DTypeOf<A> : CommonDType<A, End>;

/** A scalar end is stretched across the other axes. */
function withEnds(a: View, axis: number, { prepend, append }: Options): View {
  if (prepend === undefined && append === undefined) return a;
  const ends = (value: unknown, name: string) => (value === undefined ? [] : [toOperand(value, name)]);
  const stretch = (part: View): View =>
    part.shape.length === 0 ? broadcastView(part, replaced(a.shape, axis, 1), 'prepend') : part;
  return join([...ends(prepend, 'prepend'), a, ...ends(append, 'append')], NO_OPTIONS, (parts) => [
    parts.map(stretch),
    axis,
  ])[0];
}

export type DiffCall<T extends Timing> = <
  A extends ArrayInput,
  const O extends Takes<T, DiffOptions> = NoOptions,
>(
  a: A,
  options?: O & Takes<T, DiffOptions>,
) => Gives<T, NDArray<Promote<WithEnd<A, Given<O, 'prepend'>>, WithEnd<A, Given<O, 'append'>>>>>;

/** Each element less the one before it along an axis; for bool, whether they differ. */
export const diff: Heavy<'diff', DiffCall<'now'>, DiffCall<'later'>> = define(
  {
    name: 'diff',
    args: ['a'],
    options: ['n', 'axis', 'prepend', 'append'],
    relevant: ['a', 'prepend', 'append'],
  },
  (value: unknown, options: Options) => {
    let a = toNumericView(value, 'a');
    const { n = 1, axis: givenAxis = -1 } = options;
    const times = toCount(n, 'n');
    if (times === 0) return wrap(a);
    if (a.shape.length === 0) throw new ValueError(expected('a', 'at least one axis', 'a 0-d array'));
    const axis = toAxis(givenAxis, a.shape.length);
    a = withEnds(a, axis, options);
    const dtype = checkNumeric(a.dtype, 'prepend');
    for (let done = 0; done < times && a.shape[axis] > 0; done++) {
      const length = a.shape[axis] - 1;
      const target = allocate(replaced(a.shape, axis, length), dtype, isFortran(a));
      a = engine.map(dtype === BOOL ? 'notEqual' : 'subtract', dtype, target, [
        sliceAxis(a, axis, 1, length),
        sliceAxis(a, axis, 0, length),
      ]);
    }
    return wrap(a);
  },
);
