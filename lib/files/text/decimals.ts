// A short number, read from character codes with no string made.

/** A double holds this many digits exactly, and so their quotient by a power of ten is rounded once. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const [MINUS, ZERO] = ['-', '0'].map((text) => text.charCodeAt(0));
export const NO_MARK = -1;

/** A minus, a few digits and perhaps the mark with this code. NaN for any other cell. */
export function readShort(codes: Uint16Array, start: number, end: number, markCode: number): number {
  const first = codes[start] === MINUS ? start + 1 : start;
  if (end <= first || end - first > EXACT_DIGITS) return NaN;
  let digits = 0;
  let markAt = -1;
  for (let at = first; at < end; at++) {
    const code = codes[at];
    if (code >= ZERO && code < ZERO + 10) digits = digits * 10 + (code - ZERO);
    else if (code === markCode && markAt < 0 && at > first) markAt = at;
    else return NaN;
  }
  const size = markAt < 0 ? digits : digits / POWERS_OF_TEN[end - 1 - markAt];
  return first > start ? -size : size;
}
