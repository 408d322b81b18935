const { areFinite, distancesOf, powerSum, ratio } = require('../../support/exact.js');

function variance(given, { options: { ddof = 0 }, skips, form, cancelling }) {
  const values = given.map(Number);
  const freedom = Math.max(0, values.length - ddof);
  if (!areFinite(values) || values.length === 0 || (freedom === 0 && skips)) return { near: NaN };
  const { distances, unit } = distancesOf(values);
  const near = ratio(powerSum(distances, 2), unit * unit * BigInt(freedom));
  // Along an axis it is NumPy's, which measures from a rounded mean.
  const ofMean = form === 'axis' ? (2 ** -48 * values[0]) ** 2 : 0;
  return { near, within: cancelling * near + ofMean };
}

const options = [{}, { ddof: 1 }];

exports.var = { options, of: variance };

exports.std = {
  options,
  of(values, call) {
    const { near, within } = variance(values, call);
    return { near: Math.sqrt(near), within: near > 0 ? within / Math.sqrt(near) : Math.sqrt(within) };
  },
};

exports.kurtosis = {
  options: [{}, { bias: false }],
  of(values, { options: { bias = true }, cancelling }) {
    if (!areFinite(values) || (!bias && values.length < 4)) return NaN;
    const [{ distances }, n] = [distancesOf(values.map(Number)), values.length];
    const fourth = ratio(BigInt(n) * powerSum(distances, 4), powerSum(distances, 2) ** 2n);
    const near = bias ? fourth - 3 : ((n - 1) / ((n - 2) * (n - 3))) * ((n + 1) * (fourth - 3) + 6);
    return { near, within: 16 * cancelling * fourth };
  },
};
