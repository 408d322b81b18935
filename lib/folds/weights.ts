import { toNumericView } from '../args/operands.js';
import { expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { sameShape, type View } from '../view/view.js';
import type { Reducing } from './reduce.js';

/** Weights of the array's shape, or of the lengths of the given axes, as a view that broadcasts to the array. */
export function weightsAlong({ a, axes }: Reducing, value: unknown, hasAxis: boolean): View {
  const weights = toNumericView(value, 'weights');
  if (sameShape(weights.shape, a.shape)) return weights;
  const got = `shape ${formatShape(weights.shape)}`;
  if (!hasAxis)
    throw typeError(expected('weights', `shape ${formatShape(a.shape)}, or an axis to lie along`, got));
  const lengths = axes.map((axis) => a.shape[axis]);
  if (!sameShape(weights.shape, lengths))
    throw new ValueError(
      expected('weights', `shape ${formatShape(a.shape)} or ${formatShape(lengths)}`, got),
    );
  return weights.with(
    a.shape,
    a.shape.map((_, axis) => (axes.includes(axis) ? weights.strides[axes.indexOf(axis)] : 0)),
  );
}
