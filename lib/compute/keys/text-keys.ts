// Keys whose categories are texts. The addon sorts them, by code point and with the missing one last.

import { runRoutine } from '../../addon/routines.js';
import { memoryError } from '../../base/errors.js';
import { allocate } from '../../memory/allocate.js';
import { asHeld, decoded, textsOf, viewOfTexts } from '../../memory/coded.js';
import { dispose } from '../../memory/disposal.js';
import { copyInto, copyOf, flatRun } from '../../memory/copying.js';
import { INT32, OBJECT, UINT32, UINT8 } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { sliceAxis } from '../../view/reshaping.js';
import { SURROGATE_LEAD, TEXT_PADDING, TextList } from '../../view/texts.js';
import { viewOfStorage, type View } from '../../view/view.js';
import { joinAlong } from '../indexing/join.js';
import { lazyKey, recoded, withoutUnused, type Key } from './key.js';

/** Texts in any order, perhaps with repeats, as a TextList has them. */
export interface LooseTexts {
  readonly bytes: View;
  readonly bounds: View;
}

/** Each row's place in a list of texts. */
export interface NumberedTexts {
  /** 1-D int32. */
  readonly codes: View;
  readonly texts: LooseTexts;
  /** Whether the list is a key's categories, in their order. */
  readonly isInOrder?: boolean;
}

/** On the key itself, since a WeakMap's values outlive their keys by a collection, and so grow old. */
const UNSORTED = Symbol('unsorted');

/** What a key is made from, if it has not yet sorted its texts. */
export function unsortedOf(key: Key): NumberedTexts | undefined {
  return (key as { [UNSORTED]?: NumberedTexts })[UNSORTED];
}

/** So few cost the heap next to nothing, and are quicker as strings. */
const FEW = { texts: 1024, bytes: 64 * 1024 };
/** A key with more texts sorts them when it is first used. */
export const MOST_SORTED_AT_ONCE = 2 ** 17;
const MOST_BYTES = 2 ** 32 - 1 - TEXT_PADDING;

export function allocateTexts(count: number, bytes: number): LooseTexts {
  if (bytes > MOST_BYTES)
    throw memoryError(`the distinct texts of one column have ${bytes} bytes, and the limit is 4 GiB`);
  return { bytes: allocate([bytes + TEXT_PADDING], UINT8), bounds: allocate([2 * count], UINT32) };
}

function listOf({ bytes, bounds }: LooseTexts): TextList {
  return new TextList(bytes.data as Uint8Array, bounds.data as Uint32Array);
}

const LONE_SURROGATE = /(\p{Cs})/u;

function writeText(bytes: Buffer, text: string, start: number): number {
  if (!LONE_SURROGATE.test(text)) return start + bytes.write(text, start);
  return text.split(LONE_SURROGATE).reduce((at, part, i) => {
    if (i % 2 === 0) return at + bytes.write(part, at);
    const unit = part.charCodeAt(0);
    bytes.set([SURROGATE_LEAD, 0x80 | ((unit >> 6) & 63), 0x80 | (unit & 63)], at);
    return at + 3;
  }, start);
}

/** Short strings are joined up to so many characters, since a call to measure or write one costs more than its bytes. */
const LONGEST_JOINED = 2 ** 14;

function* runsOf(
  strings: readonly (string | null)[],
): Generator<[start: number, end: number, joined: string], void> {
  for (let start = 0, end = 0; start < strings.length; start = end) {
    let length = strings[end++]?.length ?? 0;
    while (end < strings.length && (length += 1 + (strings[end]?.length ?? 0)) < LONGEST_JOINED) end++;
    yield [start, end, strings.slice(start, end).join('')];
  }
}

export function encoded(strings: readonly (string | null)[]): LooseTexts {
  const isAscii = (text: string): boolean => Buffer.byteLength(text) === text.length;
  let size = 0;
  for (const [start, end, joined] of runsOf(strings))
    if (isAscii(joined)) size += joined.length;
    else for (let i = start; i < end; i++) size += Buffer.byteLength(strings[i] ?? '');
  const texts = allocateTexts(strings.length, size);
  const [bytes, bounds] = [
    Buffer.from((texts.bytes.data as Uint8Array).buffer),
    texts.bounds.data as Uint32Array,
  ];
  let at = 0;
  for (const [start, end, joined] of runsOf(strings)) {
    const isWritten = isAscii(joined) && bytes.write(joined, at, joined.length, 'latin1') === joined.length;
    for (let i = start; i < end; i++) {
      const text = strings[i];
      bounds[2 * i] = text === null ? 1 : at;
      bounds[2 * i + 1] =
        text === null ? 0 : (at = isWritten ? at + text.length : writeText(bytes, text, at));
    }
  }
  return texts;
}

/** Gives the distinct texts in order, and each text's place among them. It disposes of the given ones. */
export function sortTexts({ bytes, bounds }: LooseTexts): [categories: View, ranks: View] {
  const [ranks, room] = [allocate([bounds.size / 2], INT32), allocate(bounds.shape, UINT32)];
  const count = runRoutine('rankTexts', ranks, room, bytes, bounds);
  const sorted = 2 * count === room.size ? room : copyOf(sliceAxis(room, 0, 0, 2 * count));
  if (sorted !== room) dispose(room);
  const size = runRoutine('packTexts', undefined, bytes, sorted);
  const packed = allocate([size + TEXT_PADDING], UINT8);
  runRoutine('packTexts', packed, bytes, sorted);
  [bytes, bounds].forEach(dispose);
  const list = listOf({ bytes: packed, bounds: sorted });
  return [
    count <= FEW.texts && size <= FEW.bytes ? viewOfStorage(list.toArray(), OBJECT) : viewOfTexts(list),
    ranks,
  ];
}

/** `codes` are positions in `texts`, which may have repeats. */
export function keyOfNumberedTexts(codes: View, texts: readonly (string | null)[]): Key {
  const [categories, ranks] = sortTexts(encoded(texts));
  return { codes: recoded(codes, ranks), count: categories.size, categories };
}

/**
 * The same for texts that are bytes. Sorting many takes as long as reading them, and a column such as an id or a
 * comment is often never looked at, so it waits until something needs the categories or the codes.
 */
export function keyOfLooseTexts(codes: View, texts: LooseTexts, hasUnused = false): Key {
  const key: Key = lazyKey(codes.size, () => {
    Reflect.set(key, UNSORTED, undefined);
    const [categories, ranks] = sortTexts(texts);
    runRoutine('recode', codes, codes, ranks);
    dispose(ranks);
    const sorted = { codes, count: categories.size, categories };
    return hasUnused ? withoutUnused(sorted) : sorted;
  });
  return Object.defineProperty(key, UNSORTED, { value: { codes, texts }, writable: true });
}

/** Lists end to end, with only the bytes that their texts have. */
export function concatenated(lists: readonly LooseTexts[]): LooseTexts {
  const sizes = lists.map(({ bytes, bounds }) => runRoutine('packTexts', undefined, bytes, bounds));
  const all = allocateTexts(
    lists.reduce((count, { bounds }) => count + bounds.size / 2, 0),
    sizes.reduce((total, size) => total + size, 0),
  );
  const bounds = all.bounds.data as Uint32Array;
  let [at, next] = [0, 0];
  lists.forEach((list, i) => {
    const own = copyInto(sliceAxis(all.bounds, 0, next, list.bounds.size), list.bounds);
    runRoutine('packTexts', sliceAxis(all.bytes, 0, at, sizes[i] + TEXT_PADDING), list.bytes, own);
    for (const end = next + own.size; next < end; next++) bounds[next] += at;
    at += sizes[i];
  });
  return all;
}

export function looseOf({ bytes, bounds }: TextList): LooseTexts {
  return { bytes: viewOfStorage(bytes, UINT8), bounds: viewOfStorage(bounds, UINT32) };
}

/** 1-D arrays of objects, end to end. Texts that are held as bytes stay so, if the rest are texts too. */
export function joinTexts(parts: readonly View[]): View {
  if (!parts.some(textsOf)) return joinAlong(parts, 0);
  const strings = parts.map((part) => (textsOf(part) ? [] : (toNested(part) as unknown[])));
  if (!strings.every((items) => items.every((item) => item === null || typeof item === 'string')))
    return joinAlong(parts, 0);
  const lists = parts.map((part, i) => textsOf(part) ?? listOf(encoded(strings[i])));
  const [categories, ranks] = sortTexts(concatenated(lists.map(looseOf)));
  let start = 0;
  const codes = parts.map((part, i) => {
    const own = sliceAxis(ranks, 0, (start += lists[i].length) - lists[i].length, lists[i].length);
    return textsOf(part) ? recoded(flatRun(asHeld(part)), own) : own;
  });
  return decoded(joinAlong(codes, 0), textsOf(categories) ?? (categories.data as unknown[]));
}
