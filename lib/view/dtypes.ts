import type { Casting, DType, TimeUnit, TypedArray } from '../../types/dtypes.js';
import { typeError } from '../base/errors.js';
import { finerUnit, isCalendarUnit, TIME_UNITS } from './times.js';

/** In the order in which `same_kind` casts may go. */
export enum Kind {
  Bool,
  Unsigned,
  Signed,
  Float,
  Object,
  /** Times cast only within their own kind. */
  Timedelta,
  Datetime,
}

/** Elements as the layer reads and writes them: a typed array, or a plain array for `object`. */
export interface Storage {
  readonly length: number;
  [index: number]: unknown;
}

interface StorageClass {
  new (length: number): Storage;
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): Storage;
  readonly name: string;
}

export interface DTypeInfo {
  readonly name: DType;
  /** Its own among all dtypes, from 0. */
  readonly index: number;
  /** The addon's number for it. */
  readonly code: number;
  readonly kind: Kind;
  readonly bytes: number;
  readonly storage: StorageClass;
  /** Whether its elements are bigints. */
  readonly big: boolean;
  /** An integer dtype holds [lowest, limit). Both are exact as numbers. */
  readonly lowest: number;
  readonly limit: number;
  readonly unit: TimeUnit | undefined;
}

export interface TimeDTypeInfo extends DTypeInfo {
  readonly unit: TimeUnit;
}

let made = 0;

function row(
  name: DType,
  code: number,
  kind: Kind,
  bytes: number,
  storage: unknown,
  unit?: TimeUnit,
): DTypeInfo {
  const signed = kind === Kind.Signed || unit !== undefined;
  const limit = kind === Kind.Bool ? 2 : 2 ** (8 * bytes - (signed ? 1 : 0));
  const big = bytes === 8 && (kind < Kind.Float || unit !== undefined);
  return {
    name,
    index: made++,
    code,
    kind,
    bytes,
    storage: storage as StorageClass,
    big,
    lowest: signed ? -limit : 0,
    limit,
    unit,
  };
}

export const BOOL = row('bool', 0, Kind.Bool, 1, Uint8Array);
export const UINT8 = row('uint8', 5, Kind.Unsigned, 1, Uint8Array);
export const INT8 = row('int8', 1, Kind.Signed, 1, Int8Array);
export const UINT16 = row('uint16', 6, Kind.Unsigned, 2, Uint16Array);
export const INT32 = row('int32', 3, Kind.Signed, 4, Int32Array);
export const UINT32 = row('uint32', 7, Kind.Unsigned, 4, Uint32Array);
export const UINT64 = row('uint64', 8, Kind.Unsigned, 8, BigUint64Array);
export const INT64 = row('int64', 4, Kind.Signed, 8, BigInt64Array);
export const FLOAT32 = row('float32', 9, Kind.Float, 4, Float32Array);
export const FLOAT64 = row('float64', 10, Kind.Float, 8, Float64Array);
export const FLOAT16 = row('float16', 11, Kind.Float, 2, Uint16Array);
/** The addon has no such code. */
export const OBJECT = row('object', 15, Kind.Object, 8, Array);

/** In the order in which promotion tries them. float16 and times come only from themselves. */
export const DTYPES: readonly DTypeInfo[] = [
  BOOL,
  UINT8,
  INT8,
  UINT16,
  row('int16', 2, Kind.Signed, 2, Int16Array),
  UINT32,
  INT32,
  UINT64,
  INT64,
  FLOAT32,
  FLOAT64,
  OBJECT,
];

const TIME_DTYPES = TIME_UNITS.flatMap((unit) => [
  row(`timedelta64[${unit}]`, INT64.code, Kind.Timedelta, 8, BigInt64Array, unit),
  row(`datetime64[${unit}]`, INT64.code, Kind.Datetime, 8, BigInt64Array, unit),
]);

export const DTYPE_BY_NAME: ReadonlyMap<unknown, DTypeInfo> = new Map(
  [...DTYPES, FLOAT16, ...TIME_DTYPES].map((dtype) => [dtype.name, dtype]),
);

export function timeDType(kind: Kind, unit: TimeUnit): TimeDTypeInfo {
  return TIME_DTYPES[2 * TIME_UNITS.indexOf(unit) + Number(kind === Kind.Datetime)] as TimeDTypeInfo;
}

export function isTime(
  dtype: DTypeInfo,
): dtype is TimeDTypeInfo & { readonly kind: Kind.Datetime | Kind.Timedelta } {
  return dtype.unit !== undefined;
}

/** float16 is only stored. */
export function computedAs(dtype: DTypeInfo): DTypeInfo {
  return dtype === FLOAT16 ? FLOAT32 : dtype;
}

const DTYPE_BY_STORAGE = new Map<unknown, DTypeInfo>(DTYPES.map((dtype) => [dtype.storage.name, dtype]))
  .set('Uint8ClampedArray', UINT8)
  .set('Float16Array', FLOAT16);

// eslint-disable-next-line @typescript-eslint/unbound-method -- called with an explicit receiver
const readBrand = Object.getOwnPropertyDescriptor(
  Object.getPrototypeOf(Uint8Array.prototype),
  Symbol.toStringTag,
)?.get as (this: unknown) => string | undefined;

/** The dtype of a typed array from any realm, by the engine's own brand, which cannot be faked. */
export function dtypeOfTypedArray(value: unknown): DTypeInfo | undefined {
  const brand = readBrand.call(value);
  return brand === 'Float64Array' ? FLOAT64 : DTYPE_BY_STORAGE.get(brand);
}

export function isTypedArray(value: unknown): value is TypedArray {
  return dtypeOfTypedArray(value) !== undefined;
}

/** The 64-bit dtype that holds the same values. Times are ticks. */
export function widestOf(dtype: DTypeInfo): DTypeInfo {
  return dtype.kind === Kind.Float ? FLOAT64 : dtype === UINT64 ? UINT64 : INT64;
}

export function isInteger(dtype: DTypeInfo): boolean {
  return dtype.kind === Kind.Signed || dtype.kind === Kind.Unsigned;
}

function timeCasts(from: DTypeInfo, to: DTypeInfo, safely: boolean): boolean {
  if (!from.unit || !to.unit) return to === OBJECT || (to.kind === Kind.Timedelta && from.kind < Kind.Float);
  if (
    from.kind !== to.kind ||
    (from.kind === Kind.Timedelta && isCalendarUnit(from.unit) !== isCalendarUnit(to.unit))
  )
    return false;
  // A month need not start on a week's first day.
  return (
    !safely || (finerUnit(from.unit, to.unit) === to.unit && !(to.unit === 'W' && isCalendarUnit(from.unit)))
  );
}

function castsSafely(from: DTypeInfo, to: DTypeInfo): boolean {
  if (from.unit ?? to.unit) return timeCasts(from, to, true);
  if (from.kind > to.kind) return false;
  if (from === BOOL || to === OBJECT || to === FLOAT64) return true;
  return from.kind === to.kind ? from.bytes <= to.bytes : from.bytes < to.bytes;
}

export function canCast(from: DTypeInfo, to: DTypeInfo, casting: Casting): boolean {
  if (from === to || casting === 'unsafe') return true;
  if (casting === 'same_kind' && (from.unit ?? to.unit)) return timeCasts(from, to, false);
  return casting === 'same_kind' ? from.kind <= to.kind : casting === 'safe' && castsSafely(from, to);
}

/** By the index of each. */
const promotions: (DTypeInfo | undefined)[] = new Array<undefined>(made * made).fill(undefined);

/** The smallest dtype that holds both. */
export function promote(a: DTypeInfo, b: DTypeInfo): DTypeInfo {
  return a === b ? a : (promotions[a.index * made + b.index] ??= promoteAll([a, b]));
}

/** Not a fold of `promote`, which is not associative: int8, uint16 and float32 all fit float32. */
export function promoteAll(dtypes: readonly DTypeInfo[]): DTypeInfo {
  const holdsAll = (to: DTypeInfo): boolean => dtypes.every((from) => castsSafely(from, to));
  if (dtypes.includes(FLOAT16) && holdsAll(FLOAT16)) return FLOAT16;
  const common = (dtypes.some(isTime) && !dtypes.includes(OBJECT) ? TIME_DTYPES : DTYPES).find(holdsAll);
  if (common) return common;
  throw typeError(`${dtypes.map(({ name }) => name).join(' and ')} have no common dtype`);
}

/** What sums and products accumulate in by default. */
export function accumulatorOf(dtype: DTypeInfo): DTypeInfo {
  if (dtype.kind >= Kind.Float) return dtype;
  return dtype.kind === Kind.Unsigned ? UINT64 : INT64;
}

/** The dtype of a mean or a quotient. */
export function floatOf(dtype: DTypeInfo): DTypeInfo {
  return dtype.kind === Kind.Float ? dtype : FLOAT64;
}
