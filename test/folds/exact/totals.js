const { areFinite, ratio, total, toWhole } = require('../../support/exact.js');

const magnitude = (values) => values.reduce((sum, value) => sum + Math.abs(Number(value)), 0);

function divided(values, divisor, { rounding }) {
  if (!areFinite(values)) return values.filter((value) => !Number.isFinite(value)).reduce((a, b) => a + b);
  const { whole, unit } = toWhole(values);
  return {
    near: ratio(total(whole), unit * BigInt(divisor)),
    within: (rounding * magnitude(values)) / Math.max(1, divisor),
  };
}

const wrapped = (value, { dtype }) => (dtype.startsWith('uint') ? BigInt.asUintN : BigInt.asIntN)(64, value);

exports.sum = {
  of: (values, call) => (call.isFloat ? divided(values, 1, call) : wrapped(total(values.map(BigInt)), call)),
};

exports.mean = { of: (values, call) => divided(values, values.length, call) };

exports.prod = {
  // Products of these are exact, in any order.
  kinds: ['zeros', 'signs', 'int32', 'uint8', 'bool'],
  of: (values, call) =>
    call.isFloat
      ? values.reduce((a, b) => a * b, 1)
      : values.reduce((a, b) => wrapped(a * BigInt(b), call), 1n),
};

exports.any = { of: (values) => values.some((value) => Number(value) !== 0) };
exports.all = { of: (values) => values.every((value) => Number(value) !== 0) };
exports.countNonzero = { of: (values) => values.filter((value) => Number(value) !== 0).length };
exports.count = { of: (values) => values.filter((value) => !Number.isNaN(value)).length };
exports.countDistinct = { of: (values) => new Set(values).size };
