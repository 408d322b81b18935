// The `overflow` and `precision` options of sum and cumsum.

import { toChoice, type Options } from '../args/options.js';
import { OverflowError, typeError } from '../base/errors.js';
import { isInteger, Kind, OBJECT, type DTypeInfo } from '../view/dtypes.js';

export const ACCURACY_OPTIONS = ['overflow', 'precision'];

const OVERFLOWS = ['wrap', 'throw'] as const;

export type Accuracy = 'plain' | 'checked' | 'precise';

/** `precisions` is the default and the precise choice. */
export function toAccuracy(
  options: Options,
  work: DTypeInfo,
  precisions: readonly [string, string],
): Accuracy {
  const { overflow, precision } = options;
  if (overflow === undefined && precision === undefined) return 'plain';
  const throws = toChoice(overflow, 'overflow', OVERFLOWS) === 'throw';
  const precise = toChoice(precision, 'precision', precisions) === precisions[1];
  // An integer total is exact unless it wraps, so asking for precision asks for the check.
  if (isInteger(work)) return throws || (precise && overflow === undefined) ? 'checked' : 'plain';
  if (throws && work.kind === Kind.Float)
    throw typeError(`overflow: 'throw' needs an integer total, but this one is ${work.name}`);
  if (precise && work === OBJECT)
    throw typeError(`precision: '${precisions[1]}' needs a numeric total, but this one is object`);
  return precise && work.kind === Kind.Float ? 'precise' : 'plain';
}

export function overflowError(work: DTypeInfo, out: DTypeInfo | undefined): OverflowError {
  const dtypes = out && out !== work && isInteger(out) ? `${work.name} and ${out.name}` : work.name;
  return new OverflowError(
    `a total does not fit ${dtypes}; a wider dtype, 'float64' or 'object' would hold it`,
  );
}
