// The one type that holds a column of several files, with nothing lost.

import type { Scalar } from '../../../types/dtypes.js';
import { describe, ValueError } from '../../base/errors.js';
import { fitsDoubles } from '../../compute/numeric/exact-casts.js';
import { isInteger, Kind, promoteAll, type DTypeInfo } from '../../view/dtypes.js';
import { View } from '../../view/view.js';
import { typeWithGaps } from '../columns/casting.js';
import type { FoundColumn } from '../columns/found.js';
import type { ColumnType } from '../text/settings.js';

/** A column as one file has it. */
export interface Sample {
  readonly file: string;
  readonly column: FoundColumn;
}

export class ClashError extends ValueError {}

const CONTENTS = { whole: 'numbers', real: 'numbers', bool: 'true and false', time: 'times', text: 'text' };

function kindOf({ column: { content = 'text', spec } }: Sample): string {
  return typeof spec.type === 'object' && spec.type.kind === Kind.Timedelta
    ? 'lengths of time'
    : CONTENTS[content];
}

function isLong({ column: { isLong: isKnown, values } }: Sample): boolean {
  return isKnown || (values instanceof View && isInteger(values.dtype) && !fitsDoubles(values));
}

export function clash(
  name: string,
  [a, b]: readonly (readonly [file: string, holds: string])[],
  remedy: string,
): ClashError {
  return new ClashError(`column ${describe(name)} has ${a[1]} in ${a[0]}, and ${b[1]} in ${b[0]}; ${remedy}`);
}

/** `hasGaps` says that some rows are in a file that lacks the column. */
export function jointType(
  all: readonly Sample[],
  hasGaps: boolean,
  fillValue: Scalar | undefined,
): ColumnType {
  const samples = all.filter(({ column }) => column.spec.type !== undefined);
  if (samples.length === 0) return undefined;
  const { name } = samples[0].column;
  // Text that only looks like numbers or times can be read as the text that it is, as it would be in one file.
  const typed = samples.find(({ column }) => column.isTyped && column.content !== 'text');
  const other = samples.find((sample) => kindOf(sample) !== kindOf(typed ?? samples[0]));
  if (typed && other) {
    const pair = samples.filter((sample) => sample === typed || sample === other);
    throw clash(
      name,
      pair.map((sample) => [sample.file, kindOf(sample)]),
      "give its type in columns, where 'text' takes any value",
    );
  }
  const types = new Set(samples.map(({ column }) => column.spec.type));
  const real = samples.find(({ column }) => column.content === 'real');
  if (other || types.has('text')) return 'text';
  const type = promoteAll([...types] as DTypeInfo[]);
  const needsGaps = hasGaps || samples.length < all.length;
  const long = type.kind === Kind.Float || needsGaps ? samples.find(isLong) : undefined;
  if (long && real)
    throw clash(
      name,
      [
        [long.file, 'whole numbers that float64 would round'],
        [real.file, 'floats'],
      ],
      "give its type in columns: 'text', or 'float64' to round them",
    );
  if (long && type.kind === Kind.Float) return 'text';
  return needsGaps ? typeWithGaps(type, long !== undefined, fillValue) : type;
}
