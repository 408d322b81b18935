import * as engine from '../addon/engine.js';
import { allocate } from '../memory/allocate.js';
import { flatRun } from '../memory/copying.js';
import { INT64, promote } from '../view/dtypes.js';
import { isFortran, type View } from '../view/view.js';
import { castExactly } from './indices.js';

export function sorted(a: View, axis = 0): View {
  const target = allocate(a.shape, a.dtype, isFortran(a));
  engine.sort(axis, target, a);
  return target;
}

/** Where each needle belongs in a sorted 1-D array, as a flat array. */
export function findPlaces(haystack: View, needles: View, right: boolean): View {
  // Keeping the haystack's dtype spares a copy of it, and keeps 64-bit integers exact.
  const common = promote(haystack.dtype, needles.dtype);
  const narrowed = common === haystack.dtype ? undefined : castExactly(needles, haystack.dtype);
  const dtype = narrowed?.dtype ?? common;
  const places = allocate([needles.size], INT64);
  engine.searchSorted(Number(right), places, flatRun(haystack, dtype), flatRun(narrowed ?? needles, dtype));
  return places;
}

export function stableOrder(run: View): View {
  return engine.argsort(allocate(run.shape, INT64), run);
}
