import { FLOAT32, FLOAT64, type DTypeInfo } from './dtypes.js';
import { roundedTo } from './exactness.js';

const MAX_DECIMALS = 8;

/** The fewest significant digits that identify the value. */
export function shortestDigits(value: number, dtype: DTypeInfo): number {
  let digits = 1;
  const parse = (text: string): number => roundedTo(dtype, Number(text));
  while (parse(value.toExponential(digits - 1)) !== value) digits++;
  return digits;
}

/** JavaScript rounds an exact tie up, and NumPy to the even digit. */
export function roundToEven(size: number, places: number, scientific: boolean): string {
  const format = (count: number): string => (scientific ? size.toExponential(count) : size.toFixed(count));
  const tie = new RegExp(`^(\\d+\\.\\d{${places}})(?<=[02468]\\.?)50*(e.*)?$`);
  const exact = format(100);
  return tie.test(exact) ? exact.replace(tie, '$1$2') : format(places);
}

interface Parts {
  whole: string;
  fraction: string;
  exponent: number;
}

function split(value: number, dtype: DTypeInfo, scientific: boolean, decimals?: number): Parts {
  const size = Math.abs(value);
  const digits = shortestDigits(size, dtype);
  const power = Number(size.toExponential(digits - 1).split('e')[1]);
  const places = scientific
    ? (decimals ?? Math.min(digits - 1, MAX_DECIMALS))
    : Math.max(0, Math.min(digits - 1 - power, MAX_DECIMALS));
  const text = roundToEven(size, places, scientific);
  const [mantissa, exponent = '0'] = text.split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  return { whole: sign + whole, fraction: fraction.replace(/0+$/, ''), exponent: Number(exponent) };
}

function nonFinite(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  return value > 0 ? 'inf' : '-inf';
}

/** Formats each of `values` to one width, with the points in line. */
export function floatFormatter(values: readonly number[], dtype: DTypeInfo): (value: number) => string {
  const finite = values.filter((value) => Number.isFinite(value));
  const sizes = finite.filter((value) => value !== 0).map(Math.abs);
  const largest = Math.max(...sizes);
  const smallest = Math.min(...sizes);
  const scientific =
    largest >= (dtype === FLOAT64 ? 1e8 : dtype === FLOAT32 ? 1e6 : 1e3) ||
    smallest < 1e-4 ||
    largest / smallest > 1e3;

  const parts = finite.map((value) => split(value, dtype, scientific));
  const widest = (length: (part: Parts) => number): number => Math.max(0, ...parts.map(length));
  const decimals = widest((part) => part.fraction.length);
  const exponentDigits = Math.max(
    2,
    widest((part) => String(Math.abs(part.exponent)).length),
  );
  const width = Math.max(
    parts.length === 0
      ? 0
      : widest((part) => part.whole.length) + 1 + decimals + (scientific ? 2 + exponentDigits : 0),
    ...values.filter((value) => !Number.isFinite(value)).map((value) => nonFinite(value).length),
  );

  return (value) => {
    if (!Number.isFinite(value)) return nonFinite(value).padStart(width);
    const { whole, fraction, exponent } = split(value, dtype, scientific, decimals);
    const power = `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(exponentDigits, '0')}`;
    return `${whole}.${scientific ? fraction.padEnd(decimals, '0') + power : fraction.padEnd(decimals)}`.padStart(
      width,
    );
  };
}
