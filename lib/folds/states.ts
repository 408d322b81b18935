// States that outlive a call. They are a uint64 array with the words of each along its last axis, so they can be
// kept, stored and sent as any array can.

import { runRoutine } from '../addon/routines.js';
import { progression } from '../compute/indexing/indices.js';
import { allocate } from '../memory/allocate.js';
import { flatRun, reshaped } from '../memory/copying.js';
import { INT32, UINT64 } from '../view/dtypes.js';
import { broadcastView, replaced } from '../view/reshaping.js';
import { sizeOf, type View } from '../view/view.js';
import { kernelOf, runFolds, type Extent, type FoldSettings } from './drivers.js';
import { keptShape } from './reduce.js';

function asRows(states: View): View {
  const words = states.shape[states.shape.length - 1];
  return reshaped(flatRun(states), [states.size / words, words]);
}

/** A state for each result, with the reduced axes kept. */
export function statesOf(settings: FoldSettings, a: View, extent: Extent): View {
  const { axes, grouping } = extent;
  const shape = grouping?.key ? replaced(a.shape, grouping.axis, grouping.key.count) : keptShape({ a, axes });
  const out = allocate([...shape, kernelOf(settings).words], UINT64);
  runFolds(extent, { ...settings, out, a, keepsStates: true });
  return out;
}

/** Merges states along some axes, in order, and keeps those with length 1. */
export function mergedAlong(settings: FoldSettings, states: View, axes: readonly number[]): View {
  const { number, words } = kernelOf(settings);
  const given = states.shape.slice(0, -1);
  const shape = given.map((length, axis) => (axes.includes(axis) ? 1 : length));
  const merged = allocate([sizeOf(shape), words], UINT64);
  const places = broadcastView(reshaped(progression(0, sizeOf(shape)), shape), given, 'states');
  runRoutine('startStates', number, false, merged);
  runRoutine('mergeStates', number, false, merged, asRows(states), flatRun(places, INT32));
  return reshaped(merged, [...shape, words]);
}

/** The results, in the kernel's own dtype. */
export function finished(settings: FoldSettings, states: View): View {
  const { work, skipsNan = false, option = 0 } = settings;
  const rows = asRows(states);
  const results = allocate([rows.shape[0]], kernelOf(settings).result);
  runRoutine(
    'finishStates',
    kernelOf(settings).number,
    false,
    work.code,
    skipsNan,
    option,
    results,
    rows,
    undefined,
  );
  return reshaped(results, states.shape.slice(0, -1));
}
