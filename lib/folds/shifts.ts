// Moving rows along an axis, each group by itself.

import { runRoutine } from '../addon/routines.js';
import { allocate } from '../memory/allocate.js';
import { copyInto } from '../memory/copying.js';
import { sliceAxis } from '../view/reshaping.js';
import { isFortran, type View } from '../view/view.js';
import { keyArguments, type Grouping } from './grouping.js';

/** `filler` is 0-d, and goes in the rows that are left empty. */
export function shifted(a: View, grouping: Grouping, rows: number, filler: View): View {
  const { axis } = grouping;
  const length = a.shape[axis];
  const by = Math.max(-length, Math.min(rows, length));
  const target = allocate(a.shape, a.dtype, isFortran(a));
  if (grouping.key) {
    runRoutine('shiftByKey', by, ...keyArguments(grouping), target, a, filler);
  } else {
    const kept = length - Math.abs(by);
    copyInto(sliceAxis(target, axis, Math.max(by, 0), kept), sliceAxis(a, axis, Math.max(-by, 0), kept));
    copyInto(sliceAxis(target, axis, by > 0 ? 0 : kept, Math.abs(by)), filler);
  }
  return target;
}
