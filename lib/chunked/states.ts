// Statistics in one pass over the data: each chunk gives the fold's states, and those merge. In a file the words
// of a state are along the first axis.

import * as np from '../index.js';

import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { kernelOf, type FoldSettings } from '../folds/drivers.js';
import { toGrouping } from '../folds/grouping.js';
import { finished, mergedAlong, statesOf } from '../folds/states.js';
import { settingsOf } from '../folds/statistics.js';
import { moveAxisLast } from '../view/reshaping.js';
import type { View } from '../view/view.js';
import { foldNamed } from './fold-names.js';
import type { Reducer } from './task.js';

function settingsFor({ name, options }: Reducer): FoldSettings {
  return settingsOf(foldNamed(name), options);
}

export function wordsOf(reducer: Reducer): number {
  return kernelOf(settingsFor(reducer)).words;
}

function toStep(states: View, reducer: Reducer, last: boolean): np.NDArray {
  return last ? wrap(finished(settingsFor(reducer), states)) : np.moveaxis(wrap(states), -1, 0);
}

/** With `last`, the results instead. */
export function statesOfBlock(
  block: np.NDArray,
  reducer: Reducer,
  last: boolean,
  by?: np.Categorical,
): np.NDArray {
  const a = toView(block, 'a');
  const extent = { axes: reducer.axes, grouping: by && toGrouping(a, { by }, 0) };
  return toStep(statesOf(settingsFor(reducer), a, extent), reducer, last);
}

export function mergeStates(states: np.NDArray, reducer: Reducer, last: boolean): np.NDArray {
  return toStep(
    mergedAlong(settingsFor(reducer), moveAxisLast(toView(states, 'a'), 0), reducer.axes),
    reducer,
    last,
  );
}
