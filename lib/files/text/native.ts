// The addon's reader, and the names of its numbers.

import type { JsonFault, JsonKind } from '../../../types/json.js';
import type { ReadingName } from '../../../types/parquet.js';
import type { CellFault, ConversionName, RowFault, TraitName } from '../../../types/text.js';
import { addon } from '../../addon/binary.js';

export const native = addon.textFunctions();

const [traits, faults, conversions, kinds, readings] = native
  .textNames()
  .split(',')
  .map((list) => list.trim().split(' '));

function numbered<Name extends string>(
  names: string[],
  numberAt: (place: number) => number,
): Readonly<Record<Name, number>> {
  return Object.fromEntries(names.map((name, place) => [name, numberAt(place)])) as Record<Name, number>;
}

export const Trait = numbered<TraitName>(traits, (place) => 1 << place);
export const Conversion = numbered<ConversionName>(conversions, (place) => place);
export const KindBit = numbered<JsonKind>(kinds, (place) => 1 << place);
export const Reading = numbered<ReadingName>(readings, (place) => place);
export const FAULTS = faults as readonly ('None' | RowFault | CellFault | JsonFault)[];

export const GAPS = Trait.Blank | Trait.Missing;
export const NUMBERS = Trait.Whole | Trait.Real;
export const DATES =
  Trait.Month | Trait.Day | Trait.Minute | Trait.Second | Trait.Milli | Trait.Micro | Trait.Nano;
export const ABOUT_MARK =
  Trait.DotFraction |
  Trait.DotGroups |
  Trait.DotEither |
  Trait.CommaFraction |
  Trait.CommaGroups |
  Trait.CommaEither;

/** For the addon's hashes, so that a file's author cannot choose texts that collide. */
export function newSeed(): number {
  return Math.floor(Math.random() * 2 ** 53);
}

/** The addon looks this far before and after a text. */
export const PADDING = 128;

/** A copy that the addon can take. */
export function padded(bytes: Uint8Array): Buffer {
  const text = Buffer.allocUnsafe(bytes.length + 2 * PADDING).fill(0, 0, PADDING);
  text.set(bytes, PADDING);
  return text;
}

export function unpadded(text: Buffer): Buffer {
  return text.subarray(PADDING, text.length - PADDING);
}

/** A part of a padded text, with what lies around it as its padding. */
export function partOf(text: Buffer, start: number, end: number): Buffer {
  return text.subarray(start, end + 2 * PADDING);
}
