// Arithmetic on doubles with no rounding, for reference answers.

const bits = new DataView(new ArrayBuffer(8));

/** A finite number or a bigint as mantissa × 2^exponent. */
function split(value) {
  if (typeof value !== 'number' || Number.isInteger(value)) return [BigInt(value), 0];
  bits.setFloat64(0, Math.abs(value));
  const word = bits.getBigUint64(0);
  const biased = Number(word >> 52n);
  const mantissa = BigInt.asUintN(52, word) | (biased > 0 ? 1n << 52n : 0n);
  return [value < 0 ? -mantissa : mantissa, Math.max(biased, 1) - 1075];
}

/** The values as whole numbers of 1 / `unit`. */
function toWhole(values) {
  const parts = values.map(split);
  const least = parts.reduce((low, [, exponent]) => Math.min(low, exponent), 0);
  return {
    whole: parts.map(([mantissa, exponent]) => mantissa << BigInt(exponent - least)),
    unit: 1n << BigInt(-least),
  };
}

const widthOf = (n) => (n < 0n ? -n : n).toString(16).length * 4;

/** Right to the last place. */
function ratio(top, bottom) {
  if (bottom === 0n) return Number(top) / 0;
  const shift = 80 - widthOf(top) + widthOf(bottom);
  const quotient = shift > 0 ? (top << BigInt(shift)) / bottom : top / (bottom << BigInt(-shift));
  return Number(quotient) * 2 ** -Math.floor(shift / 2) * 2 ** -Math.ceil(shift / 2);
}

const total = (whole) => whole.reduce((sum, each) => sum + each, 0n);

/** Each value's distance from the mean, as whole numbers of 1 / `unit`. */
function distancesOf(values) {
  const { whole, unit } = toWhole(values);
  const [n, sum] = [BigInt(whole.length), total(whole)];
  return { distances: whole.map((each) => each * n - sum), unit: unit * n };
}

const powerSum = (distances, power) => total(distances.map((each) => each ** BigInt(power)));
const areFinite = (values) => values.every((value) => Number.isFinite(Number(value)));

module.exports = { areFinite, distancesOf, powerSum, ratio, total, toWhole };
