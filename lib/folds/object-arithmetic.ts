// Sums and products of the `object` dtype, in JavaScript.

import { describe, expected, typeError } from '../base/errors.js';
import { checkHeapRoom } from '../base/heap.js';
import { allocate } from '../memory/allocate.js';
import { asDType } from '../memory/copying.js';
import { OBJECT } from '../view/dtypes.js';
import { isScalar } from '../view/elements.js';
import { allAxes, broadcastView, lanesLast } from '../view/reshaping.js';
import { forEachOffset, type View } from '../view/view.js';
import type { Reducing } from './reduce.js';

export type ObjectOp = 'sum' | 'prod';

/** As in Python, whole numbers join bigints exactly, and any other number makes a float. */
function combine(op: ObjectOp, a: unknown, b: unknown): unknown {
  if (op === 'sum' && typeof a === 'string' && typeof b === 'string') return a + b;
  if (!isScalar(a) || !isScalar(b)) {
    throw typeError(
      expected('a', 'objects that are numbers, bigints or booleans', describe(isScalar(a) ? b : a)),
    );
  }
  const isWhole = (value: unknown): boolean => typeof value !== 'number' || Number.isInteger(value);
  if ((typeof a === 'bigint' || typeof b === 'bigint') && isWhole(a) && isWhole(b)) {
    return op === 'sum' ? BigInt(a) + BigInt(b) : BigInt(a) * BigInt(b);
  }
  return op === 'sum' ? Number(a) + Number(b) : Number(a) * Number(b);
}

function listElements(view: View, axes: readonly number[]): unknown[] {
  checkHeapRoom(view.size);
  const elements: unknown[] = [];
  forEachOffset(lanesLast(view, axes), (offset) => elements.push(view.data[offset]));
  return elements;
}

export function reduceObjects(
  op: ObjectOp,
  call: Reducing,
  initial: View | undefined,
  skipsNan: boolean,
): View {
  const { a, axes, count, mask } = call;
  const terms = listElements(asDType(a, OBJECT), axes);
  const taken = mask && listElements(broadcastView(mask, a.shape, 'where'), axes);
  const result = allocate(call.shape, OBJECT);
  for (let lane = 0; lane < result.size; lane++) {
    let started = initial !== undefined;
    let total = initial ? initial.data[initial.offset] : Number(op === 'prod');
    for (let i = lane * count; i < (lane + 1) * count; i++) {
      if (taken?.[i] === 0 || (skipsNan && Number.isNaN(terms[i]))) continue;
      total = started ? combine(op, total, terms[i]) : terms[i];
      started = true;
    }
    result.data[lane] = total;
  }
  return result;
}

/** With no axis, the result is flat. */
export function scanObjects(op: ObjectOp, a: View, axis: number | undefined, skipsNan: boolean): View {
  const axes = axis === undefined ? allAxes(a.shape.length) : [axis];
  const count = axis === undefined ? a.size : a.shape[axis];
  const terms = listElements(asDType(a, OBJECT), axes);
  const result = allocate(axis === undefined ? [a.size] : a.shape, OBJECT);
  let next = 0;
  let total: unknown;
  forEachOffset(axis === undefined ? result : lanesLast(result, axes), (offset) => {
    const term = skipsNan && Number.isNaN(terms[next]) ? Number(op === 'prod') : terms[next];
    total = next++ % count === 0 ? term : combine(op, total, term);
    result.data[offset] = total;
  });
  return result;
}
