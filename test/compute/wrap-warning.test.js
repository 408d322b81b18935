const np = require('ndfold');
const { addon, onEveryRuntime } = require('../support/addon.js');
const { INTEGERS } = require('../support/arrays.js');
const { warningsOf } = require('../support/helpers.js');

describe('integer arithmetic with a number', () => {
  test('warns once for each function and dtype, and only where it wraps unasked', () => {
    const found = warningsOf(`
      const a = Uint8Array.of(1, 2, 3);
      np.subtract(a, 1); np.subtract(3, a); np.add(a, 252); np.multiply(a, 85); np.subtract(a, 2n); np.subtract(a, 2.5);
      np.subtract(a, 2, { dtype: 'uint8' }); np.subtract(a, 2, { where: [false, true, true] });
      np.add(Int8Array.of(1), 1); await new Promise(setImmediate); warnings.push('none so far');
      warnings.push(np.subtract(a, np.mean(a)).tolist()); np.subtract(a, 2); await later.subtract(a, 2);
      await later.add(a, 253); np.add(a, 253);
      const b = Int16Array.of(9, 300); np.multiply(200, b, { out: b, where: [false, true] }); warnings.push([...b]);`);
    const warning = (text) => ['NDFOLD_INTEGER_WRAP', expect.stringMatching(text)];
    expect(found).toEqual([
      'none so far',
      [255, 0, 1],
      warning(/^subtract: .* uint8.*dtype: 'float64'/),
      [9, -5536],
      warning(/^add: .* uint8/),
      warning(/^multiply: .* int16/),
    ]);
  });

  test.each(INTEGERS)('of %s is found to wrap exactly when it does', (dtype) => {
    const bits = BigInt(dtype.replace(/\D/g, ''));
    const [lowest, highest] = dtype.startsWith('u')
      ? [0n, 2n ** bits - 1n]
      : [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
    const edges = [
      lowest,
      lowest + 1n,
      lowest / 2n,
      lowest / 3n - 1n,
      -2n,
      -1n,
      0n,
      1n,
      2n,
      3n,
      highest / 3n,
      highest / 2n + 1n,
      highest - 1n,
      highest,
    ].filter((x) => x >= lowest);
    const ops = {
      addConstant: (x, c) => x + c,
      subtractConstant: (x, c) => x - c,
      subtractFromConstant: (x, c) => c - x,
      multiplyByConstant: (x, c) => x * c,
    };
    const code = ['bool', 'int8', 'int16', 'int32', 'int64', 'uint8', 'uint16', 'uint32', 'uint64'].indexOf(
      dtype,
    );
    const wrong = [];
    onEveryRuntime(() => {
      for (const [op, exact] of Object.entries(ops)) {
        for (const [x, c] of edges.flatMap((x) => edges.map((c) => [x, c]))) {
          const [values, constant] = [x, c].map((value) => np.full(70, value, { dtype }).data);
          const run = [1, code, 0, 70, 1];
          const fits = addon.map(
            Float64Array.of(addon.mapOps[op], code, code, ...run, -1, ...run, 0, code, 0, -1),
            values,
            undefined,
            values,
            constant,
          );
          const total = exact(x, c);
          const wrapped = (lowest < 0n ? BigInt.asIntN : BigInt.asUintN)(Number(bits), total);
          if (fits !== (total === wrapped) || BigInt(values[69]) !== wrapped) wrong.push([op, x, c].join());
        }
      }
    });
    expect(wrong).toEqual([]);
  });
});
