const { areFinite, distancesOf, powerSum, ratio, total } = require('../../support/exact.js');

/** `finish` takes the sums of squares and products of the distances from the means. */
function ofSpreads(finish) {
  return (first, call) => {
    if (first.length === 0 || !areFinite(first) || !areFinite(call.second)) return NaN;
    const [x, y] = [first, call.second].map((values) => distancesOf(values.map(Number)));
    const [xx, yy] = [x, y].map(({ distances, unit }) => ratio(powerSum(distances, 2), unit * unit));
    const xy = ratio(total(x.distances.map((each, i) => each * y.distances[i])), x.unit * y.unit);
    const divisor = finish({ xx, yy, n: first.length, ...call.options });
    return divisor > 0
      ? { near: xy / divisor, within: (2 * call.cancelling * Math.sqrt(xx * yy)) / divisor }
      : NaN;
  };
}

exports.covariance = { options: [{}, { ddof: 0 }], of: ofSpreads(({ n, ddof = 1 }) => n - ddof) };
exports.correlation = { of: ofSpreads(({ xx, yy }) => Math.sqrt(xx * yy)) };
exports.slope = { of: ofSpreads(({ xx }) => xx) };
