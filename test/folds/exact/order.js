const isBefore = (a, b) => a < b || (Object.is(a, -0) && Object.is(b, 0));

/** Undefined stands for an error. */
const noElement = ({ isFloat, form }) => (isFloat && form !== 'axis' ? NaN : undefined);

function extreme(values, call, isMax) {
  if (values.some(Number.isNaN) || (values.length === 0 && call.hadNan)) return NaN;
  if (values.length === 0) return noElement(call);
  return values.reduce((best, value) =>
    (isMax ? isBefore(best, value) : isBefore(value, best)) ? value : best,
  );
}

function position(values, { rows }, isMax) {
  const nan = values.findIndex(Number.isNaN);
  const beats = (value, best) => (isMax ? value > best : value < best);
  return rows[nan >= 0 ? nan : values.reduce((best, value, i) => (beats(value, values[best]) ? i : best), 0)];
}

function quantile(values, share, { rounding }) {
  if (values.length === 0 || values.some(Number.isNaN)) return NaN;
  const sorted = Float64Array.from(values, Number).sort();
  const place = share * (sorted.length - 1);
  const [low, high, part] = [sorted[Math.floor(place)], sorted[Math.ceil(place)], place % 1];
  const near = low === high ? low : low * (1 - part) + high * part;
  return { near, within: rounding * (Math.abs(low) + Math.abs(high)) };
}

// Along an axis, NumPy's rule is that a mask needs `initial`.
exports.min = { masksAxis: false, of: (values, call) => extreme(values, call, false) };
exports.max = { masksAxis: false, of: (values, call) => extreme(values, call, true) };
exports.argmin = { of: (values, call) => position(values, call, false) };
exports.argmax = { of: (values, call) => position(values, call, true) };

exports.ptp = {
  kinds: ['plain', 'offset', 'zeros', 'special', 'gappy', 'int32', 'uint8'],
  of: (values, call) =>
    values.length === 0 ? noElement(call) : extreme(values, call, true) - extreme(values, call, false),
};

exports.first = { of: (values, call) => values.at(0) ?? (call.isFloat ? NaN : undefined) };
exports.last = { of: (values, call) => values.at(-1) ?? (call.isFloat ? NaN : undefined) };

const kinds = ['plain', 'offset', 'spiky', 'zeros', 'special', 'gappy', 'float32', 'int32'];
exports.median = { of: (values, call) => quantile(values, 0.5, call) };
exports.quantile = { kinds, rest: [0.25], of: (values, call) => quantile(values, 0.25, call) };
exports.percentile = { kinds, rest: [75], of: (values, call) => quantile(values, 0.75, call) };
