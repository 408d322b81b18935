// Elements as JS values, and as JSON's.

import type { DatetimeDType, DType, FloatDType, ScalarOf, TimedeltaDType } from './dtypes.js';

export interface ListOptions<Json extends boolean> {
  /** Gives values that JSON holds: ISO text for dates, null for gaps, and for 64 bits numbers if all are exact, or else strings. Default: false. */
  json?: Json | undefined;
}

/** `Float` is what a float becomes. */
export type JsonOf<D extends DType, Float> = D extends DatetimeDType
  ? string | null
  : D extends TimedeltaDType
    ? number | string | null
    : D extends 'int64' | 'uint64'
      ? number | string
      : D extends FloatDType
        ? Float
        : ScalarOf[D];

export type ValueOf<D extends DType, Json = false> = Json extends true
  ? JsonOf<D, number | null>
  : ScalarOf[D];
