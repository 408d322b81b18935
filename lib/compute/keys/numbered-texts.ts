// Cutting and joining columns of texts without sorting them, or making a string of any.

import { runRoutine } from '../../addon/routines.js';
import { allocate } from '../../memory/allocate.js';
import { codeDTypeFor, decoded, wholeTextsOf } from '../../memory/coded.js';
import { copyOf, flatRun } from '../../memory/copying.js';
import { dispose } from '../../memory/disposal.js';
import { INT32, INT64 } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { sliceAxis } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';
import { takeAlong } from '../indexing/take.js';
import { keyOfNumbers, recoded, type Key } from './key.js';
import {
  encoded,
  keyOfLooseTexts,
  looseOf,
  MOST_SORTED_AT_ONCE,
  unsortedOf,
  type LooseTexts,
  type NumberedTexts,
} from './text-keys.js';

type Texts = (string | null)[];

/** Many batches may be cut from one key. */
const encodings = new WeakMap<View, LooseTexts>();

/** Of a key whose categories are texts. It shares the key's memory. With `keeps`, the caller will not dispose of it. */
export function numberedTextsOf(key: Key, keeps = false): NumberedTexts {
  const known = unsortedOf(key);
  if (known) return known;
  const categories = key.categories as View;
  const list = wholeTextsOf(categories);
  const texts = list
    ? looseOf(list)
    : ((keeps ? encodings.get(categories) : undefined) ?? encoded(toNested(categories) as Texts));
  if (!list && keeps) encodings.set(categories, texts);
  return { codes: key.codes, texts };
}

/** Some rows, with only the texts that they have. */
export function sliceTexts({ codes, texts }: NumberedTexts, start: number, count: number): NumberedTexts {
  const used = keyOfNumbers(sliceAxis(codes, 0, start, count));
  const pairs = texts.bounds.with([texts.bounds.size / 2, 2], [2, 1]);
  const bounds = flatRun(takeAlong(pairs, flatRun(used.categories as View, INT64)));
  return { codes: used.codes, texts: { bytes: texts.bytes, bounds } };
}

/** It takes over their memory. */
export function keyOfTexts({ codes, texts }: NumberedTexts): Key {
  const isMany = texts.bounds.size / 2 > MOST_SORTED_AT_ONCE;
  const key = keyOfLooseTexts(codes, texts);
  if (isMany) return key;
  const { count, categories } = key;
  const dtype = codeDTypeFor(count, codes.size);
  if (dtype === INT32) return { codes, count, categories };
  const short = copyOf(codes, dtype);
  dispose(codes);
  return { codes: decoded(short), count, categories };
}

/** The first key's rows in the second's codes, or -1. Undefined unless both have sorted lists of bytes, which need no hashing. */
export function inCodesOf(key: Key, other: Key): View | undefined {
  const [own, theirs] = [key, other].map((each) =>
    unsortedOf(each) ? undefined : wholeTextsOf(each.categories as View),
  );
  if (!own || !theirs) return undefined;
  const [places, from, to] = [allocate([own.length], INT32), looseOf(own), looseOf(theirs)];
  runRoutine('matchTexts', places, from.bytes, from.bounds, to.bytes, to.bounds);
  return recoded(key.codes, places);
}
