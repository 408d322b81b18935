// One column from its parts, each of which may have a narrower type.

import type { Scalar } from '../../../types/dtypes.js';
import { describe, OverflowError, ValueError } from '../../base/errors.js';
import type { Key } from '../../compute/keys/key.js';
import { fitsDoubles } from '../../compute/numeric/exact-casts.js';
import { keyOfTexts, numberedTextsOf } from '../../compute/keys/numbered-texts.js';
import { concatenated, encoded, type NumberedTexts } from '../../compute/keys/text-keys.js';
import * as engine from '../../addon/engine.js';
import { allocate, allocateZeros, scalarView } from '../../memory/allocate.js';
import { copyInto } from '../../memory/copying.js';
import { dispose } from '../../memory/disposal.js';
import { INT32, isInteger, Kind, type DTypeInfo } from '../../view/dtypes.js';
import { sliceAxis } from '../../view/reshaping.js';
import { View } from '../../view/view.js';
import { gapOf, type ColumnValues } from '../columns/casting.js';

export interface Part {
  readonly rows: number;
  /** It may have one row for all of them. Undefined for gaps. */
  readonly values: ColumnValues | NumberedTexts | undefined;
  /** Where they are from, for messages. */
  readonly file: string;
  /** Whether its memory may be given back once it is copied. */
  readonly isSpent?: boolean;
}

function eachInPlace(
  parts: readonly Part[],
  whole: View,
  write: (place: View, part: Part, index: number) => void,
): View {
  let row = 0;
  parts.forEach((part, index) => {
    write(sliceAxis(whole, 0, row, part.rows), part, index);
    row += part.rows;
  });
  return whole;
}

function joinTexts(parts: readonly Part[], rows: number): Key {
  const numbered = parts.map(({ values }): NumberedTexts => {
    if (!values) return { codes: allocateZeros([1], INT32), texts: encoded([null]) };
    return 'texts' in values ? values : numberedTextsOf(values as Key);
  });
  const texts = concatenated(numbered.map((own) => own.texts));
  let first = 0;
  const codes = eachInPlace(parts, allocate([rows], INT32), (place, { isSpent }, index) => {
    const own = numbered[index];
    engine.map('add', INT32, place, [own.codes, scalarView(first, INT32, 'codes')]);
    first += own.texts.bounds.size / 2;
    if (isSpent) [own.codes, own.texts.bytes, own.texts.bounds].forEach(dispose);
  });
  return keyOfTexts({ codes, texts });
}

export interface Joint {
  readonly name: string;
  readonly type: DTypeInfo | 'text';
  /** A file that needs this type, for messages. */
  readonly neededBy?: string | undefined;
}

export function joinParts(
  given: readonly Part[],
  { name, type, neededBy = 'another file' }: Joint,
  fillValue: Scalar | undefined,
): ColumnValues {
  const parts = given.filter(({ rows }) => rows > 0);
  const rows = parts.reduce((total, part) => total + part.rows, 0);
  if (type === 'text') return joinTexts(parts, rows);
  const { values: only, isSpent: isFree } = parts.at(0) ?? {};
  if (parts.length === 1 && isFree && only instanceof View && only.dtype === type) return only;
  return eachInPlace(
    parts,
    allocate([rows], type),
    (place, { values = gapOf(type, name, fillValue), file, isSpent }) => {
      const own = values as View;
      const refuse = (values: string): Error =>
        new ValueError(
          `column ${describe(name)} has ${values} in ${file}, and needs ${type.name} for ${neededBy}; give its type in columns`,
        );
      if (type.kind === Kind.Float && isInteger(own.dtype) && !fitsDoubles(own))
        throw refuse('whole numbers that float64 would round');
      try {
        copyInto(place, own);
      } catch (error) {
        throw error instanceof OverflowError ? refuse(`times that ${type.name} does not reach`) : error;
      }
      if (isSpent) dispose(own);
    },
  );
}
