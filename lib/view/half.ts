// float16 as bits. JavaScript has no such number before Node 24.

export function fromHalfBits(bits: number): number {
  const [exponent, digits] = [(bits >> 10) & 31, bits & 1023];
  const normal = exponent === 31 ? (digits === 0 ? Infinity : NaN) : (1024 + digits) * 2 ** (exponent - 25);
  return (bits & 0x8000 ? -1 : 1) * (exponent === 0 ? digits * 2 ** -24 : normal);
}

/** Rounds to the nearest, and ties to even. */
export function toHalfBits(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const size = Math.min(Math.abs(value), 65536);
  const exponent = Math.max(1, 32 - Math.clz32(size * 2 ** 14));
  const digits = size * 2 ** (25 - exponent) + 2 ** 52 - 2 ** 52;
  return (value < 0 || Object.is(value, -0) ? 0x8000 : 0) | (((exponent - 1) << 10) + digits);
}
