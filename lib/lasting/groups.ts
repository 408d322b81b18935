// The groups that a key table has numbered, in ascending order of key.

import { progression } from '../compute/indexing/indices.js';
import { scatterInto } from '../compute/indexing/scatter.js';
import type { Key } from '../compute/keys/key.js';
import { allocate } from '../memory/allocate.js';
import { flatRun } from '../memory/copying.js';
import { INT64 } from '../view/dtypes.js';
import type { View } from '../view/view.js';

/** From a key with one row for each group, to the number of the group that is first, second and so on. */
export function orderOf({ codes }: Key): View {
  const order = allocate([codes.size], INT64);
  scatterInto(order, [flatRun(codes, INT64)], progression(0, codes.size));
  return order;
}
