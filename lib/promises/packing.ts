// Arguments and results as plain data that can go to another thread. An array goes as its layout and
// the number of its storage; how that memory travels is up to the sender.

import type { DType } from '../../types/dtypes.js';
import { ownView, viewOfArray } from '../args/arrays.js';
import { isNDArray, wrap } from '../args/brand.js';
import { isPlainObject } from '../args/options.js';
import { orderedItems, recordOf } from '../args/records.js';
import { converterOf, keyConverters, prototypeOf } from '../args/registrations.js';
import { ownKey, type Categories } from '../compute/keys/key.js';
import { asHeld, decoded, textsOf, viewOfTexts, wholeTextsOf } from '../memory/coded.js';
import { copyOf } from '../memory/copying.js';
import { Categorical } from '../ndarray/categorical.js';
import { DTYPE_BY_NAME, OBJECT, type DTypeInfo, type Storage } from '../view/dtypes.js';
import { toNested } from '../view/elements.js';
import { memoryOf } from '../view/memory.js';
import { TextList } from '../view/texts.js';
import { isDate } from '../view/times.js';
import { View, viewOfStorage } from '../view/view.js';
import * as np from '../index.js';

type Primitive = number | bigint | boolean | string | null | undefined;

interface PackedArray {
  readonly kind: 'ndarray' | 'typed' | 'bytes';
  readonly storage: number;
  readonly dtype: DType;
  readonly shape: readonly number[];
  readonly strides: readonly number[];
  readonly offset: number;
  readonly writable: boolean;
}

export type Packed =
  | Primitive
  | Packed[]
  | PackedArray
  | { readonly kind: 'numbers'; readonly numbers: Float64Array }
  | { readonly kind: 'object' | 'map'; readonly entries: readonly (readonly [Packed, Packed])[] }
  | { readonly kind: 'date'; readonly time: number }
  | { readonly kind: 'texts'; readonly texts: readonly Primitive[] }
  | { readonly kind: 'bytesOfTexts'; readonly parts: Packed }
  | {
      readonly kind: 'key';
      readonly codes: Packed;
      readonly count: number;
      readonly categories: Packed;
      readonly isDeclared: boolean;
    }
  | { readonly kind: 'converted'; readonly to: Packed };

/** Thrown for a value that cannot leave its thread. */
export class Unsendable extends Error {}

/** From this length, a list of numbers is cloned quicker as a typed array. */
const LONG_LIST = 256;

/** Options that may be objects themselves, and how deep. */
const NAMED_OPTIONS = new Map<unknown, number>(Object.entries({ by: 1, window: 1, columns: 2, fmt: 1 }));

function isPrimitive(value: unknown): value is Primitive {
  return value === null || !['object', 'function', 'symbol'].includes(typeof value);
}

function packNumbers(list: readonly unknown[]): Packed | undefined {
  if (list.length < LONG_LIST || typeof list[0] !== 'number') return undefined;
  const numbers = new Float64Array(list.length);
  for (let i = 0; i < numbers.length; i++) {
    const item = list[i];
    if (typeof item !== 'number') return undefined;
    numbers[i] = item;
  }
  return { kind: 'numbers', numbers };
}

/**
 * `number` gives each storage its number. Lists are read now, so that later changes do not show.
 * Objects and Maps may lie `namedDepth` deep; below that they could only be elements.
 */
export function pack(root: unknown, namedDepth: number, number: (view: View) => number): Packed {
  // Lists may share their rows, or contain themselves.
  const nested = new Map<unknown, Packed>();

  const packList = (list: readonly unknown[], depth: number): Packed => {
    const known = nested.get(list) ?? packNumbers(list);
    const items: Packed[] = [];
    if (list.length >= LONG_LIST) nested.set(list, known ?? items);
    if (known) return known;
    for (let i = 0, count = list.length; i < count; i++) {
      if (!(i in list)) throw new Unsendable();
      const item = list[i];
      if (Array.isArray(item)) nested.set(list, items);
      items.push(visit(item, depth + 1));
    }
    return items;
  };

  const packCategories = (categories: Categories): Packed => {
    if (!(categories instanceof View))
      return {
        kind: 'object',
        entries: Object.entries(categories).map(([name, part]) => [name, packCategories(part)]),
      };
    return categories.dtype === OBJECT && !textsOf(categories)
      ? { kind: 'texts', texts: toNested(categories) as Primitive[] }
      : visit(wrap(categories), 0);
  };
  const visit = (value: unknown, depth: number): Packed => {
    if (isPrimitive(value)) return value;
    if (Array.isArray(value)) return packList(value, depth);
    if (isDate(value)) return { kind: 'date', time: value.getTime() };
    const key = ownKey(value);
    if (key)
      return {
        kind: 'key',
        codes: visit(wrap(key.codes), depth),
        count: key.count,
        categories: packCategories(key.categories),
        isDeclared: key.isDeclared ?? false,
      };
    const view = viewOfArray(value, 'a');
    const texts = view && textsOf(view);
    if (texts) {
      const codes = wholeTextsOf(view) ? undefined : wrap(copyOf(asHeld(view)));
      return {
        kind: 'bytesOfTexts',
        parts: [texts.bytes, texts.bounds, codes].map((part) => visit(part, depth)),
      };
    }
    if (view) {
      const { dtype, shape, strides, offset, writable } = view;
      const kind = isNDArray(value) ? 'ndarray' : Buffer.isBuffer(value) ? 'bytes' : 'typed';
      return { kind, storage: number(view), dtype: dtype.name, shape, strides, offset, writable };
    }
    const toKeyColumn = depth > 1 ? keyConverters.get(prototypeOf(value) ?? Object) : undefined;
    if (toKeyColumn) return visit(toKeyColumn(value), depth);
    const convert = converterOf(value);
    if (convert) return { kind: 'converted', to: visit(convert(value), depth + 1) };
    const named = depth <= namedDepth && orderedItems(value);
    if (!named) throw new Unsendable();
    const entries = named.map(
      ([name, item]) =>
        [visit(name, depth + 1), visit(item, depth + 1 - (NAMED_OPTIONS.get(name) ?? 0))] as const,
    );
    return { kind: isPlainObject(value) ? 'object' : 'map', entries };
  };
  return visit(root, 0);
}

export function dtypeNamed(name: DType): DTypeInfo {
  return DTYPE_BY_NAME.get(name) as DTypeInfo;
}

/** `ours` says which storages were allocated by ndfold, and so may be disposed of. */
export function unpack(
  root: Packed,
  storages: readonly Storage[],
  ours: (storage: number) => boolean,
): unknown {
  const nested = new Map<Packed, unknown[]>();

  const visit = (packed: Packed): unknown => {
    if (isPrimitive(packed)) return packed;
    const known = nested.get(packed);
    if (known) return known;
    if (Array.isArray(packed)) {
      if (packed.every(isPrimitive)) return packed;
      const list: unknown[] = [];
      nested.set(packed, list);
      for (const item of packed) list.push(visit(item));
      return list;
    }
    switch (packed.kind) {
      case 'numbers':
        return nested.set(packed, Array.from(packed.numbers)).get(packed);
      case 'date':
        return new Date(packed.time);
      case 'texts':
        return wrap(viewOfStorage([...packed.texts], OBJECT));
      case 'bytesOfTexts': {
        const [bytes, bounds, given] = visit(packed.parts) as [Uint8Array, Uint32Array, unknown];
        const [texts, codes] = [new TextList(bytes, bounds), ownView(given)];
        return wrap(codes ? decoded(codes, texts) : viewOfTexts(texts));
      }
      case 'key': {
        const parts = visit(packed.categories);
        const categories =
          ownView(parts) ??
          Object.fromEntries(
            Object.entries(parts as object).map(([name, part]) => [name, ownView(part) as View]),
          );
        return new Categorical({
          codes: ownView(visit(packed.codes)) as View,
          count: packed.count,
          categories,
          ...(packed.isDeclared && { isDeclared: true }),
        });
      }
      case 'converted':
        return { [np.toNDArray]: () => visit(packed.to) };
      case 'object':
      case 'map': {
        const entries = new Map(packed.entries.map(([name, item]) => [visit(name), visit(item)]));
        return packed.kind === 'map' ? entries : recordOf(entries as Map<string, unknown>);
      }
      case 'typed':
        return storages[packed.storage];
      case 'bytes': {
        const { buffer, byteOffset, length } = storages[packed.storage] as Uint8Array;
        return Buffer.from(buffer, byteOffset, length);
      }
      case 'ndarray': {
        const { storage, dtype, shape, strides, offset, writable } = packed;
        return wrap(
          new View(
            memoryOf(storages[storage], ours(storage)),
            dtypeNamed(dtype),
            shape,
            strides,
            offset,
            writable,
          ),
        );
      }
    }
  };
  return visit(root);
}
