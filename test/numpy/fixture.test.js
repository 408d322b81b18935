const np = require('ndfold');
const { readFixture } = require('./comparison.js');
const { runNode } = require('../support/helpers.js');
const { STORED_CALLS } = require('../support/stored-answers.js');

test("every instruction set and thread count gives NumPy's answers, with the same bits", () => {
  const digests = new Set();
  for (const isa of np.runtime().availableIsas) {
    for (const threads of ['1', '3']) {
      const { stdout, stderr } = runNode(['test/numpy/check-fixture.js'], {
        env: { NDFOLD_ISA: isa, NDFOLD_THREADS: threads },
      });
      expect(stderr).toBe('');
      const result = JSON.parse(stdout);
      expect(result).toMatchObject({ isa, failures: [] });
      expect(result.passed).toBeGreaterThan(2400);
      digests.add(result.bits);
    }
  }
  expect(digests.size).toBe(1);
});

test('every function that computes is compared with NumPy, pandas or SciPy', () => {
  const compared = new Set([...readFixture().map(([name]) => name), ...STORED_CALLS.map(({ name }) => name)]);
  const uncompared = np
    .overridableFunctions()
    .map(({ name }) => name)
    .filter((name) => !compared.has(name));
  const notInNumpy =
    /^([bf]fill|ewm(Mean|Std|Var)|first|last|rank|shift|topK|cut|datePart|(floor|fromLocal|toLocal)Time)$/;
  const notByResult = /^(empty(Like)?|fromiter|applyAlongAxis|put(AlongAxis)?)$|^save/;
  expect(uncompared.filter((name) => !notInNumpy.test(name) && !notByResult.test(name))).toEqual([]);
});
