// Checks shared by the series functions.

const np = require('ndfold');
const { randomArray } = require('./arrays.js');
const { Rng } = require('./rng.js');

/** `reference` takes the values of one group in one lane, as a list, and gives its results. */
function checkSeries(func, options, reference) {
  const rng = new Rng(5);
  for (let round = 0; round < 60; round++) {
    const shape = rng.pick([[0], [1], [40], [9, 12], [3, 2, 25]]);
    const values = randomArray(rng, 'float64', shape, 'small', true);
    values.assignAt(values.greater(7), NaN);
    const axis = rng.int(0, shape.length - 1);
    const by = rng.chance(0.6) ? rng.list(shape[axis], () => rng.pick(['a', 'b', null])) : undefined;
    const lanes = (a) =>
      np
        .moveaxis(a, axis, -1)
        .reshape([a.size / (shape[axis] || 1), shape[axis]])
        .tolist();
    const wanted = lanes(values).map((lane) =>
      lane.map((_, row) => {
        const rows = [...lane.keys()].filter((other) => by?.[other] === by?.[row]);
        return reference(rows.map((other) => lane[other]))[rows.indexOf(row)];
      }),
    );
    expect(lanes((np[func] ?? func)(values, { ...options, axis, by }))).toEqual(wanted);
  }
}

/** `python3 test/numpy/pandas_answers.py` writes the answers. */
function checkAgainstPandas(name) {
  const { values, cases } = require('../numpy/pandas-answers.json');
  const floats = (list) => np.array(list, { dtype: 'float64' });
  for (const { options, ...answers } of cases)
    expect([
      options,
      np.allclose(np[name](floats(values), options), floats(answers[name]), {
        rtol: 1e-12,
        atol: 0,
        equalNan: true,
      }),
    ]).toEqual([options, true]);
}

module.exports = { checkAgainstPandas, checkSeries };
