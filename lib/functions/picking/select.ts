import * as engine from '../../addon/engine.js';
import type { ArrayInput, JoinedDType } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { checkNumeric, commonDType, toBoolView, toOperand, viewOfOperand } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { toParts } from '../../compute/indexing/join.js';
import { define } from '../../dispatch/define.js';
import { allocate } from '../../memory/allocate.js';
import { asDType } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { BOOL, INT64, isTime } from '../../view/dtypes.js';
import { broadcastShapes } from '../../view/reshaping.js';
import { NO_AXES, View } from '../../view/view.js';

type SelectOptions = Optional<{
  /** The value where none holds. Default: 0. */
  default: ArrayInput;
}>;

type SelectCall<T extends Timing> = <const List extends readonly ArrayInput[]>(
  condlist: readonly ArrayInput[],
  choicelist: List,
  options?: Takes<T, SelectOptions>,
) => Gives<T, NDArray<JoinedDType<List>>>;

/**
 * For each element, the choice whose condition is the first to hold.
 *
 * @param condlist A list of bool arrays.
 * @param choicelist A list of as many arrays. All broadcast together.
 * @returns An array of the common dtype of the choices and the default.
 * @throws {ValueError} If the lists differ in length, or the shapes do not broadcast.
 * @example
 * const a = np.array([1, 5, 9]);
 * np.select([a.less(3), a.less(7)], [-1, a], { default: 99 }); // => [-1, 5, 99]
 * @see numpy.select
 */
export const select: Heavy<'select', SelectCall<'now'>, SelectCall<'later'>> = define(
  {
    name: 'select',
    args: ['condlist', 'choicelist'],
    options: ['default'],
    relevant: ['...condlist', '...choicelist'],
    probes: ({ matrix, other }) => [
      [
        [
          [true, false, true, false],
          [true, true, false, false],
        ],
        [matrix, other],
      ],
    ],
  },
  (condlist: unknown, choicelist: unknown, options: Options) => {
    const conditions = toParts(condlist).map((part) =>
      toBoolView(part instanceof View ? wrap(part) : part, 'condlist'),
    );
    const choices = [...toParts(choicelist), toOperand(options.default ?? false, 'default')];
    if (choices.length !== conditions.length + 1)
      throw new ValueError(
        expected('choicelist', `${conditions.length} choices`, String(choices.length - 1)),
      );
    const common = commonDType(options.default === undefined ? choices.slice(0, -1) : choices);
    const work = common === BOOL && options.default === undefined ? INT64 : common;
    if (!isTime(work)) checkNumeric(work, 'choicelist');
    const views = choices.map((choice) =>
      isTime(work)
        ? asDType(viewOfOperand(choice, work, 'choicelist'), work)
        : viewOfOperand(choice, work, 'choicelist'),
    );
    const shape = [...conditions, ...views].reduce(
      (all, view) => broadcastShapes(all, view.shape, 'choicelist'),
      NO_AXES,
    );
    const target = allocate(shape, work);
    return wrap(
      conditions.reduceRight(
        (rest, condition, i) => engine.map('select', work, target, [condition, views[i], rest]),
        views[conditions.length],
      ),
    );
  },
);
