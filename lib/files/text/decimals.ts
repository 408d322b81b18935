// The usual spellings of a number, read from character codes with no string made. Each gives what `Number`
// would, or NaN, which leaves the cell to a slower route.

import { LINE_END } from './text-buffer.js';

/** A double holds this many digits exactly, and so their quotient by a power of ten is rounded once. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const [MINUS, PLUS, ZERO, SMALL_E, CAPITAL_E] = ['-', '+', '0', 'e', 'E'].map((text) => text.charCodeAt(0));
export const NO_MARK = -1;
const LONGEST_CELL = 48;
/** Within this, no step below overflows or meets a subnormal number. */
const LARGEST_POWER = 250;

export interface ShortLine {
  readonly width: number;
  readonly delimiterCode: number;
  readonly markCode: number;
}

/** Where `scanShort` last stopped. */
let stop = 0;

/** A minus, a few digits and perhaps the mark with this code, as far as they go before `end`. */
function scanShort(codes: Uint16Array, start: number, end: number, markCode: number): number {
  const first = codes[start] === MINUS ? start + 1 : start;
  let digits = 0;
  let markAt = -1;
  let at = first;
  for (; at < end; at++) {
    const code = codes[at];
    if (code >= ZERO && code < ZERO + 10) digits = digits * 10 + (code - ZERO);
    else if (code === markCode && markAt < 0 && at > first) markAt = at;
    else break;
  }
  stop = at;
  if (at === first || at - first > EXACT_DIGITS) return NaN;
  const size = markAt < 0 ? digits : digits / POWERS_OF_TEN[at - 1 - markAt];
  return first > start ? -size : size;
}

/** A cell that is only that, as most are. */
export function readShort(codes: Uint16Array, start: number, end: number, markCode: number): number {
  if (end - start > EXACT_DIGITS + 1) return NaN;
  const value = scanShort(codes, start, end, markCode);
  return stop === end ? value : NaN;
}

/**
 * A line of `width` such cells and nothing else, in one pass. Returns where it ends, or -1, which may leave
 * some of them stored.
 */
export function readShortLine(
  codes: Uint16Array,
  start: number,
  { width, delimiterCode, markCode }: ShortLine,
  into: Float64Array,
  first: number,
): number {
  stop = start - 1;
  for (let cell = 1; cell <= width; cell++) {
    const value = scanShort(codes, stop + 1, codes.length, markCode);
    if (Number.isNaN(value) || codes[stop] !== (cell < width ? delimiterCode : LINE_END)) return -1;
    into[first + cell - 1] = value;
  }
  return stop;
}

/** For each power, two doubles whose sum is ten to that power within 2^-105. Zero until it is needed. */
const powerPairs = new Float64Array(2 * (2 * LARGEST_POWER + 1));

function fillPowerPair(power: number, at: number): void {
  const ten = 10n ** BigInt(Math.abs(power));
  const scale = power < 0 ? 1n << BigInt(ten.toString(2).length + 120) : 1n;
  const scaled = power < 0 ? scale / ten : ten;
  const high = Number(scaled);
  powerPairs[at] = high / Number(scale);
  powerPairs[at + 1] = Number(scaled - BigInt(high)) / Number(scale);
}

/** The upper 26 bits. */
function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

/** Exactly what rounding took from `a * b`, by Dekker's method. */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** The double nearest to `(upper * shift + lower) * 10 ** power`, or NaN if two are almost as near. */
function nearestDouble(upper: number, shift: number, lower: number, power: number): number {
  const at = 2 * (power + LARGEST_POWER);
  if (powerPairs[at] === 0) fillPowerPair(power, at);
  // The digits, exactly, as `high + low`.
  const rest = productError(upper, shift) + lower;
  const high = upper * shift + rest;
  const low = rest - (high - upper * shift);
  const product = high * powerPairs[at];
  const correction = productError(high, powerPairs[at]) + (high * powerPairs[at + 1] + low * powerPairs[at]);
  // These two are within 2^-102 of the number. If both ends of a wider range round alike, so does it.
  const doubt = product * 2 ** -90;
  const nearest = product + (correction + doubt);
  return nearest === product + (correction - doubt) ? nearest : NaN;
}

/** From the letter on. */
function readExponent(codes: Uint16Array, start: number, end: number): number {
  if (codes[start] !== SMALL_E && codes[start] !== CAPITAL_E) return NaN;
  const signed = codes[start + 1] === PLUS && codes[start + 2] !== MINUS;
  return readShort(codes, start + (signed ? 2 : 1), end, NO_MARK);
}

/** The same as `readShort` with up to 30 digits, and perhaps an exponent: what programs write. */
export function readLong(codes: Uint16Array, start: number, end: number, markCode: number): number {
  const first = codes[start] === MINUS ? start + 1 : start;
  let upper = 0;
  let lower = 0;
  let shift = 1;
  let markAt = -1;
  let at = first;
  if (end - start > LONGEST_CELL) return NaN;
  for (; at < end; at++) {
    const digit = codes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (codes[at] !== markCode || markAt >= 0 || at === first) break;
      markAt = at;
    } else if (upper < 10 ** (EXACT_DIGITS - 1)) {
      upper = upper * 10 + digit;
    } else {
      lower = lower * 10 + digit;
      shift *= 10;
    }
  }
  const power = (at < end ? readExponent(codes, at, end) : 0) - (markAt < 0 ? 0 : at - 1 - markAt);
  if (at === first || shift > 10 ** EXACT_DIGITS || !(Math.abs(power) <= LARGEST_POWER)) return NaN;
  const size = nearestDouble(upper, shift, lower, power);
  return first > start ? -size : size;
}
