const { areFinite, distancesOf, powerSum, ratio } = require('../../support/exact.js');

exports.skew = {
  options: [{}, { bias: false }],
  of(values, { options: { bias = true }, cancelling }) {
    if (!areFinite(values) || (!bias && values.length < 3)) return NaN;
    const [{ distances }, n] = [distancesOf(values.map(Number)), values.length];
    const cubes = powerSum(distances, 3);
    const size = Math.sqrt(ratio(BigInt(n) * cubes * cubes, powerSum(distances, 2) ** 3n));
    const near = (cubes < 0n ? -size : size) * (bias ? 1 : Math.sqrt(n * (n - 1)) / (n - 2));
    return { near, within: 16 * cancelling * (1 + size) };
  },
};
