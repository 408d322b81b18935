// The rows behind the JSON in this folder. Neither they nor that JSON may change.

module.exports = {
  floats: [1.7e12 + 0.5, 1.7e12 - 0.25, NaN, 1.7e12 + 3, 1.7e12, 1.7e12 - 7.5],
  signed: [-4, 0, 1e-310, 12.5, 3e9, NaN],
  grid: [
    [1, 200],
    [-3, 7],
    [5, 7],
    [2, -90],
    [8, 0],
    [4, 1],
  ],
  large: [2n ** 62n, 2n ** 62n + 5n, 2n ** 62n, 2n ** 62n - 9n, 2n ** 62n, 3n],
  who: ['b', null, 'b', 'a', 'é', 'a'],
  lane: [2, 1, 2, 2, 1, 2],
};
