// Sorting and searching. Missing values go last.

import * as engine from '../../addon/engine.js';
import { runRoutine } from '../../addon/routines.js';
import { moveShort, ShortMove } from '../../addon/short-calls.js';
import { toAxis } from '../../args/axes.js';
import { toNumericView, toOrderedView } from '../../args/operands.js';
import { toChoice, toFlag, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { allocate } from '../../memory/allocate.js';
import { asDType, flatRun, reshaped } from '../../memory/copying.js';
import { mapped, missingIn, retyped, ticksOf } from '../../memory/mapping.js';
import { BOOL, computedAs, FLOAT16, INT64, isTime, promote } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { neighbours, sliceAxis } from '../../view/reshaping.js';
import { NAT } from '../../view/times.js';
import { isFortran, type View } from '../../view/view.js';
import { castExactly, toIndices } from '../indexing/indices.js';
import { countTrue } from '../numeric/fold-all.js';
import { natLast } from '../times/time-arithmetic.js';

/** Times as int64 that sort with NaT last, and anything else as it is. */
export function sortable(a: View, descending = false): View {
  return isTime(a.dtype) && !descending && missingIn(a) ? natLast(ticksOf(a)) : ticksOf(a);
}

export function sorted(a: View, axis = 0, descending = false): View {
  const keys = sortable(a, descending);
  const target = allocate(a.shape, keys.dtype, isFortran(a));
  if (
    a.shape.length > 1 ||
    moveShort(descending ? ShortMove.SortDescending : ShortMove.Sort, target, keys) < 0
  )
    runRoutine('sort', axis, descending, target, keys);
  return retyped(keys.memory === a.memory ? target : mapped('add', INT64, target, 1), a.dtype);
}

export function stableOrder(a: View, axis = 0, descending = false): View {
  const target = allocate(a.shape, INT64);
  runRoutine('argsort', axis, descending, target, sortable(a, descending));
  return target;
}

/** Where each needle belongs in a sorted 1-D array, as a flat array. */
export function findPlaces(haystack: View, needles: View, right: boolean): View {
  const common = computedAs(promote(haystack.dtype, needles.dtype));
  if (isTime(common)) {
    const [times, wanted] = [haystack, needles].map((view) => ticksOf(asDType(view, common)));
    const endsInNat = times.size > 0 && times.at(times.offset + (times.size - 1) * times.strides[0]) === NAT;
    return endsInNat || missingIn(needles)
      ? findPlaces(natLast(times), natLast(wanted), right)
      : findPlaces(times, wanted, right);
  }
  // Keeping the haystack's dtype spares a copy of it, and keeps 64-bit integers exact.
  const narrowed =
    common === haystack.dtype || haystack.dtype === FLOAT16
      ? undefined
      : castExactly(needles, haystack.dtype);
  const dtype = narrowed?.dtype ?? common;
  const places = allocate([needles.size], INT64);
  engine.searchSorted(Number(right), places, flatRun(haystack, dtype), flatRun(narrowed ?? needles, dtype));
  return places;
}

const KINDS = ['quicksort', 'mergesort', 'heapsort', 'stable', 'introselect'];

export const SORT_OPTIONS = ['axis', 'descending', 'kind', 'stable'];

/** The array as a sort sees it, and the axis. Every sort is stable, so `kind` and `stable` are only checked. */
export function toSorted(value: unknown, { axis = -1, kind, stable }: Options): [a: View, axis: number] {
  toChoice(kind, 'kind', KINDS);
  toFlag(stable, 'stable');
  const a = toOrderedView(value, 'a');
  return axis === null ? [reshaped(a, [a.size]), 0] : [a, toAxis(axis, a.shape.length)];
}

/** An order that has each `kth` position right. It is stable on both sides, so no vector width shows in it. */
export function partitionOrder(a: View, axis: number, kth: unknown): View | undefined {
  const given = toNumericView(kth, 'kth');
  if (given.shape.length > 1 || given.dtype === BOOL)
    throw new ValueError(
      expected(
        'kth',
        'a position or a list of them',
        `${given.dtype.name} of shape ${formatShape(given.shape)}`,
      ),
    );
  const positions = toIndices(given, 'kth');
  const length = a.shape[axis];
  const ranks = (toNested(positions) as bigint[]).map((rank) => Number(rank) + (rank < 0 ? length : 0));
  const outside = a.size > 0 ? ranks.findIndex((rank) => rank < 0 || rank >= length) : -1;
  if (outside >= 0)
    throw new ValueError(
      expected(
        'kth',
        `positions from ${-length} to ${length - 1}`,
        String(positions.at(positions.offset + outside)),
      ),
    );
  // Anything else is sorted, which for short lanes is as quick.
  if (a.size !== length || length < 4096 || ranks.length !== 1) return undefined;
  const order = allocate([length], INT64);
  runRoutine('partitionOrder', ranks[0], order, reshaped(sortable(a), [length]));
  return reshaped(order, a.shape);
}

const FIRST_LOOK = 256;

/** With a NaN they are not in order. */
function ascends(a: View): boolean {
  return a.size < 2 || countTrue(mapped('lessEqual', computedAs(a.dtype), ...neighbours(a))) === a.size - 1;
}

/** The stable order of 1-D numbers. Undefined if they are in order already. */
export function orderIfUnsorted(a: View): View | undefined {
  const mayAscend = a.size <= FIRST_LOOK || ascends(sliceAxis(a, 0, 0, FIRST_LOOK));
  return mayAscend && ascends(a) ? undefined : stableOrder(a);
}
