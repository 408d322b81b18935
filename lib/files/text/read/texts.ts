// The texts that the addon has numbered for one column, as a key.

import type { TypedArray } from '../../../../types/dtypes.js';
import type { Key } from '../../../compute/keys/key.js';
import {
  allocateTexts,
  keyOfLooseTexts,
  MOST_SORTED_AT_ONCE,
  sortTexts,
} from '../../../compute/keys/text-keys.js';
import { allocate } from '../../../memory/allocate.js';
import { codeDTypeFor, decoded } from '../../../memory/coded.js';
import { dispose } from '../../../memory/disposal.js';
import { INT32 } from '../../../view/dtypes.js';
import type { View } from '../../../view/view.js';
import { native } from '../native.js';
import type { Output } from './output.js';

/**
 * For one batch of many. Its texts are sorted only if that is needed, and their list may have some that only earlier
 * rows had. A batch that is `'lent'` is in the reader's memory, and lasts until more is read.
 */
export type Handover = 'lent' | 'given';

export interface Numbered {
  /** The addon's reader, and the column's slot in it. */
  readonly handle: object;
  readonly slot: number;
  readonly output: Output;
  readonly rows: number;
  readonly dropsApostrophes?: boolean;
  /** Whether a code of -1 stands for a missing text. */
  readonly hasGaps: boolean;
  /** They are to be joined with others, and so are not worth sorting yet. */
  readonly isPart: boolean;
  readonly handover?: Handover | undefined;
}

/** It empties the output. Without a handover, the slot must then be set anew. `held` gets the arrays that the key has. */
export function takeTexts(numbered: Numbered, held: View[] = []): Key {
  const { handle, slot, output, rows, dropsApostrophes = false, hasGaps, isPart, handover } = numbered;
  const { count, bytes } = native.measureTexts(handle, slot);
  const loose = allocateTexts(count + Number(hasGaps), bytes);
  const bounds = loose.bounds.data as Uint32Array;
  native.listTexts(
    handle,
    slot,
    loose.bytes.data as Uint8Array,
    bounds.subarray(0, 2 * count),
    Number(dropsApostrophes),
    Number(handover !== undefined),
  );
  if (hasGaps) bounds.set([1, 0], 2 * count);
  if (isPart || handover || count > MOST_SORTED_AT_ONCE) {
    const codes = handover === 'lent' ? output.rows(0, rows) : output.take(rows);
    const given = (codes.data as Int32Array).subarray(0, rows);
    native.recodeTexts(handle, slot, given, given, new Int32Array(0));
    held.push(loose.bytes, loose.bounds, ...(handover === 'lent' ? [] : [codes]));
    return keyOfLooseTexts(codes, loose, handover !== undefined);
  }
  const [categories, ranks] = sortTexts(loose);
  const dtype = codeDTypeFor(categories.size, rows);
  const codes = dtype === INT32 ? output.take(rows) : allocate([rows], dtype);
  const given = (dtype === INT32 ? codes : output.rows(0, rows)).data as Int32Array;
  native.recodeTexts(
    handle,
    slot,
    codes.data as TypedArray,
    given.subarray(0, rows),
    ranks.data as Int32Array,
  );
  output.close();
  dispose(ranks);
  held.push(codes);
  return { codes: decoded(codes), count: categories.size, categories };
}
