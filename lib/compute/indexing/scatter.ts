// Reading and writing single elements by position, in any layout.

import * as engine from '../../addon/engine.js';
import type { MapOp } from '../../../types/addon.js';
import { addon } from '../../addon/binary.js';
import { runRoutine } from '../../addon/routines.js';
import { viewOfArray } from '../../args/arrays.js';
import { toAxis } from '../../args/axes.js';
import { toNumericView } from '../../args/operands.js';
import { expected, formatShape, IndexError, typeError, ValueError } from '../../base/errors.js';
import { scalarView } from '../../memory/allocate.js';
import { copyOf, flatRun, reshaped } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import { BOOL, INT64, OBJECT } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { broadcastView, fitValues } from '../../view/reshaping.js';
import { sameShape, type View } from '../../view/view.js';
import { checkBounds, nonzeroIndices, progression, toIndices } from './indices.js';
import { foldAll } from '../numeric/fold-all.js';
import { takeAlong } from './take.js';

/** Every element of the storage that `view` spans, and where in that its first element is. */
function spanOf(view: View): [span: View, first: number] {
  const lowest = view.strides.reduce(
    (sum, stride, axis) => sum + Math.min(stride, 0) * (view.shape[axis] - 1),
    view.offset,
  );
  return view.size === 0
    ? [view.with([0], [1]), 0]
    : [view.with([view.end - lowest], [1], lowest), view.offset - lowest];
}

/** Int64 in [0, length), in the shape given. */
export function toPositions(
  given: View,
  length: number,
  axis: number,
  argument: string,
  mode: engine.IndexMode = 'raise',
): View {
  const indices = reshaped(toIndices(given, argument), given.shape);
  if (indices.size === 0) return indices;
  if (mode === 'raise' || length === 0) checkBounds(indices, -length, length - 1, axis, argument);
  if (mode === 'clip') return mapped('clip', INT64, indices, 0, length - 1);
  return mode === 'wrap' || Number(foldAll('min', indices)) < 0
    ? mapped('remainder', INT64, indices, length)
    : indices;
}

/** The sum of each axis's indices times its stride. */
export function flatPositions(indices: readonly View[], strides: readonly number[], first = 0): View {
  const terms = indices.map((along, axis) =>
    strides[axis] === 1 ? along : mapped('multiply', INT64, along, strides[axis]),
  );
  // The small ones first, so that few sums have the full size.
  return [...terms, ...(first === 0 && terms.length > 0 ? [] : [scalarView(first, INT64, 'offset')])]
    .sort((a, b) => a.size - b.size)
    .reduce((sum, term) => mapped('add', INT64, sum, term));
}

function rangeAlong(length: number, axesAfter: number): View {
  return reshaped(progression(0, length), [length, ...Array<number>(axesAfter).fill(1)]);
}

/** An index array for each axis: `positions` for one, and every position for the others. */
export function indicesAlong({ shape }: View, positions: View, axis: number): View[] {
  const mismatch = shape.some(
    (length, i) => i !== axis && length !== 1 && positions.shape[i] !== 1 && positions.shape[i] !== length,
  );
  if (mismatch)
    throw new IndexError(
      expected(
        'indices',
        `a shape that broadcasts with ${formatShape(shape)}, but for axis ${axis}`,
        formatShape(positions.shape),
      ),
    );
  return shape.map((length, i) => (i === axis ? positions : rangeAlong(length, shape.length - 1 - i)));
}

/** `positions` has as many axes as `a`, and is in range. */
export function takeAlongLanes(a: View, positions: View, axis: number): View {
  const [span, first] = spanOf(a);
  const offsets = flatPositions(indicesAlong(a, positions, axis), a.strides, first);
  return reshaped(takeAlong(span, flatRun(offsets)), offsets.shape);
}

/** NumPy's advanced index: a mask, positions, or a list of arrays with positions for each leading axis. */
export function toIndexArrays({ shape }: View, index: unknown, argument: string): View[] {
  const isTuple =
    Array.isArray(index) && index.length > 0 && index.every((item) => viewOfArray(item, argument));
  const given = (isTuple ? (index as unknown[]) : [index]).map((item) => toNumericView(item, argument));
  let leading: View[];
  if (given.length === 1 && given[0].dtype === BOOL && given[0].shape.length > 0) {
    const [mask] = given;
    if (!sameShape(mask.shape, shape.slice(0, mask.shape.length)))
      throw new IndexError(
        expected(
          argument,
          `a mask with the leading lengths of shape ${formatShape(shape)}`,
          formatShape(mask.shape),
        ),
      );
    leading = nonzeroIndices(mask, argument);
  } else {
    if (given.length > shape.length)
      throw new IndexError(
        expected(argument, `positions for at most ${shape.length} axes`, String(given.length)),
      );
    if (given.some(({ dtype }) => dtype === BOOL))
      throw typeError(expected(argument, 'positions, or one mask with an axis', 'bool'));
    leading = given.map((positions, axis) => toPositions(positions, shape[axis], axis, argument));
  }
  const rest = shape.slice(leading.length);
  return [
    ...leading.map((along) => reshaped(along, [...along.shape, ...rest.map(() => 1)])),
    ...rest.map((length, i) => rangeAlong(length, rest.length - 1 - i)),
  ];
}

/** In order, each element named becomes `op` of itself and its value. The indices are in range. */
export function scatterInto(
  target: View,
  indices: readonly View[],
  values: View,
  op: MapOp = 'copy',
  work = target.dtype,
): void {
  const [span, first] = spanOf(target);
  const offsets = flatPositions(indices, target.strides, first);
  const fitted = reshaped(
    broadcastView(fitValues(values, offsets.shape, 'values'), offsets.shape, 'values'),
    [offsets.size],
  );
  if (target.dtype === OBJECT) {
    const items = toNested(fitted) as unknown[];
    (toNested(flatRun(offsets)) as bigint[]).forEach((offset, i) => {
      span.put(span.offset + Number(offset), items[i]);
    });
    return;
  }
  const apart = (input: View): View => (engine.overlaps(input, target) ? copyOf(input) : input);
  if (!runRoutine('scatter', addon.mapOps[op], work.code, span, apart(flatRun(offsets)), apart(fitted)))
    throw new IndexError('the indices changed while they were being read');
}

/** The arguments of takeAlongAxis and putAlongAxis. With `null`, the array has to be flat already. */
export function toLanePositions(
  a: View,
  indices: unknown,
  givenAxis: unknown,
): [positions: View, axis: number] {
  const axis = toAxis(givenAxis ?? -1, a.shape.length);
  const given = toNumericView(indices, 'indices');
  if (given.dtype === BOOL) throw new IndexError(expected('indices', 'positions', 'bool'));
  if (given.shape.length !== a.shape.length)
    throw new ValueError(
      expected('indices', `${a.shape.length} axes, as the array has`, String(given.shape.length)),
    );
  return [toPositions(given, a.shape[axis], axis, 'indices'), axis];
}

/** The index along each axis of positions in C order. */
export function unraveled(positions: View, shape: readonly number[]): View[] {
  let rest = positions;
  return shape
    .toReversed()
    .map((length, i) => {
      if (i === shape.length - 1) return rest === positions ? copyOf(rest) : rest;
      const [earlier, quotients] = [rest, mapped('floorDivide', INT64, rest, length)];
      rest = quotients;
      return mapped('subtract', INT64, earlier, mapped('multiply', INT64, quotients, length));
    })
    .reverse();
}
