import type { Axes } from '../../../types/arrays.js';
import type { Rearranging } from '../../../types/functions.js';
import type { Optional } from '../../../types/options.js';
import { isAbsent, toAxes } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { toChoice, type Options } from '../../args/options.js';
import { foldAll } from '../../compute/numeric/fold-all.js';
import { define } from '../../dispatch/define.js';
import { asDType, flatRun } from '../../memory/copying.js';
import { folded } from '../../memory/mapping.js';
import { BOOL, INT64 } from '../../view/dtypes.js';
import { allAxes, sliceAxis } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import type { View } from '../../view/view.js';

const SIDES = ['fb', 'f', 'b', 'bf'] as const;

type TrimOptions = Optional<{
  /** `'f'` for the front, `'b'` for the back, or both. Default: `'fb'`. */
  trim: (typeof SIDES)[number];
  /** The axes to trim. Default: all. */
  axis: Axes | null;
}>;

function leadingFalses(flags: View): number {
  return Number(foldAll('argmax', flags, INT64));
}

function trimmed(value: unknown, { trim, axis }: Options): View {
  let a = toNumericView(value, 'filt');
  const sides = toChoice(trim, 'trim', SIDES);
  const all = allAxes(a.shape.length);
  const axes = isAbsent(axis) ? all : toAxes(axis, all.length);
  const isSet = asDType(a, BOOL);
  if (foldAll('any', isSet) === 0) return axes.reduce((view, along) => sliceAxis(view, along, 0, 0), a);
  for (const along of axes) {
    const others = all.filter((other) => other !== along);
    const flags = others.length === 0 ? isSet : flatRun(folded('any', BOOL, isSet, others));
    const front = sides.includes('f') ? leadingFalses(flags) : 0;
    const back = sides.includes('b') ? leadingFalses(sliceView(flags, ['::-1'])) : 0;
    a = sliceAxis(a, along, front, flags.size - front - back);
  }
  return a;
}

/**
 * The array without the zeros at its ends. Along an axis, a row goes only if all of it is zero.
 *
 * @param filt The array.
 * @returns A view.
 * @throws {ValueError} If `trim` is not one of its choices.
 * @example
 * np.trimZeros([0, 0, 1, 0, 2, 0]); // => [1, 0, 2]
 * np.trimZeros([0, 1, 0], { trim: 'b' }); // => [0, 1]
 * @see numpy.trim_zeros
 */
export const trimZeros: Rearranging<'trimZeros', [options?: TrimOptions]> = define(
  {
    name: 'trimZeros',
    args: ['filt'],
    options: ['trim', 'axis'],
    relevant: ['filt'],
    probes: ({ of }) => [[of([0, 1, 0, 2, 0, 0])]],
  },
  (value: unknown, options: Options) => wrap(trimmed(value, options)),
);
