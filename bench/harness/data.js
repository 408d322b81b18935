const np = require('ndfold');

/** Seeded values: floats in [0, 1), integers in [0, 100). */
function values(shape, dtype = 'float64') {
  if (dtype === 'bool') return mask(shape, 0.5);
  const size = [shape].flat();
  return dtype.startsWith('float')
    ? np.random.rand(size).astype(dtype)
    : np.random.randint(0, 100, size, { dtype });
}

function mask(shape, share) {
  return np.less(values(shape), share);
}

function positions(count, length) {
  return np.random.randint(0, length, count);
}

/** Values with one in a hundred NaN. */
function gappy(shape) {
  return np.where(mask(shape, 0.01), NaN, values(shape));
}

/** 1e5, 1e6×4 and so on. */
function label(shape) {
  return [shape]
    .flat()
    .map((length) => (/^(10{3,}|\d0{5,})$/.test(length) ? length.toExponential().replace('+', '') : length))
    .join('×');
}

module.exports = { gappy, label, mask, positions, values };
