// What pandas and SciPy give. `python3 test/numpy/fold_answers.py` writes it.

const np = require('ndfold');
const { assertAllclose } = require('ndfold/testing');
const { cases, inputs } = require('../numpy/fold-answers.json');

const floats = (values) => np.array(values ?? NaN, { dtype: 'float64' });

/** Text names an input, or Infinity. */
function revived(value) {
  if (typeof value === 'object')
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, revived(item)]));
  return value === 'Infinity' ? Infinity : Object.hasOwn(inputs, value) ? floats(inputs[value]) : value;
}

const STORED_CALLS = cases.map(({ name, args, options, answer }) => ({
  name,
  args: args.map(revived),
  options: revived(options),
  answer,
  message: `${name} ${JSON.stringify(options)}`,
}));

function checkStoredAnswers(wanted) {
  const calls = STORED_CALLS.filter(({ name }) => name === wanted);
  expect(calls.length).toBeGreaterThan(0);
  for (const { args, options, answer, message } of calls)
    assertAllclose(np[wanted](...args, options), floats(answer), { rtol: 1e-10, atol: 1e-12, message });
}

module.exports = { checkStoredAnswers, STORED_CALLS };
