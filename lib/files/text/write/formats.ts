// Elements as text.

import { describe, expected, ValueError } from '../../../base/errors.js';
import { FLOAT16, FLOAT32, Kind, type DTypeInfo } from '../../../view/dtypes.js';
import { roundToEven, shortestDigits } from '../../../view/printing-floats.js';

export type Format = (element: number | bigint) => string;

/** Leaves the sign and the values that are not finite to one place. */
function ofFloats(formatSize: (size: number) => string): Format {
  return (element) => {
    const value = Number(element);
    if (Number.isNaN(value)) return 'nan';
    const sign = value < 0 || Object.is(value, -0) ? '-' : '';
    return sign + (Number.isFinite(value) ? formatSize(Math.abs(value)) : 'inf');
  };
}

/** Nine digits always identify a float32, and with fewer than six the last ones are zeros. */
function shortestSingle(size: number): string {
  let digits = size < 2 ** -126 ? 1 : 6;
  while (Math.fround(Number(size.toPrecision(digits))) !== size) digits++;
  return String(Number(size.toPrecision(digits)));
}

/** The fewest digits that read back as the very same element. */
export function exactFormat(dtype: DTypeInfo): Format {
  if (dtype.kind !== Kind.Float) return String;
  if (dtype === FLOAT16)
    return ofFloats((size) => String(Number(size.toPrecision(shortestDigits(size, dtype)))));
  return ofFloats(dtype === FLOAT32 ? shortestSingle : String);
}

function fixed(size: number, places: number): string {
  // From 1e21 on, toFixed gives an exponent.
  if (size >= 1e21) return String(BigInt(size)) + (places > 0 ? `.${'0'.repeat(places)}` : '');
  return roundToEven(size, places, false).replace(/\.$/, '');
}

function scientific(size: number, places: number): string {
  return roundToEven(size, places, true).replace(
    /\.?e([+-])(\d+)$/,
    (_, sign: string, power: string) => `e${sign}${power.padStart(2, '0')}`,
  );
}

function general(size: number, digits: number): string {
  const asScientific = scientific(size, digits - 1);
  const power = Number(asScientific.split('e')[1]);
  const text = power < -4 || power >= digits ? asScientific : fixed(size, digits - 1 - power);
  return text.replace(/(\.\d*?)0*(e|$)/, '$1$2').replace(/\.(e|$)/, '$1');
}

function whole(element: number | bigint): string {
  if (typeof element === 'bigint') return String(element);
  if (Number.isFinite(element)) return String(BigInt(Math.trunc(element)));
  throw new ValueError(expected('x', "finite values for the format '%d'", String(element)));
}

/** One of C's formats for a number, with a width and a precision. */
export function toFormat(spec: string): Format {
  const parts: (string | undefined)[] | null = /^%(0?)(\d{0,2})(?:\.([1-5]?\d))?([difeg])$/.exec(spec);
  if (!parts || (parts[3] !== undefined && /[di]$/.test(spec)))
    throw new ValueError(
      expected('fmt', "a format such as '%d', '%8.3f', '%.18e' or '%.6g'", describe(spec)),
    );
  const [, zeros, width, precision = '6', letter] = parts;
  const places = Number(precision);
  let format: Format = whole;
  if (letter === 'f') format = ofFloats((size) => fixed(size, places));
  if (letter === 'e') format = ofFloats((size) => scientific(size, places));
  if (letter === 'g') format = ofFloats((size) => general(size, Math.max(places, 1)));
  return (element) => {
    const text = format(element);
    const padding = Math.max(0, Number(width) - text.length);
    return zeros ? text.replace(/(?=[^-])/, '0'.repeat(padding)) : ' '.repeat(padding) + text;
  };
}
