// Values that could be lost or changed on their way into an array, or out of one.

const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { zipSync } = require('fflate');
const np = require('ndfold');
const { assertArrayEqual } = require('ndfold/testing');
const { addon, onEveryRuntime } = require('./support/addon.js');
const { DTYPES, INTEGERS, randomArray, randomShape } = require('./support/arrays.js');
const { expectError, root, scratchFolder, warningsOf } = require('./support/helpers.js');
const { Rng } = require('./support/rng.js');

const folder = scratchFolder();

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

describe('serialize', () => {
  test('any dtype and layout survives structuredClone, with or without a transfer', () => {
    const rng = new Rng(3);
    for (let round = 0; round < 300; round++) {
      const a = randomArray(rng, rng.pick(DTYPES), randomShape(rng), 'special');
      const [expected, sent] = [a.copy(), np.serialize(a)];
      expect(sent.buffer.byteLength).toBe(expected.data.byteLength);
      assertArrayEqual(
        np.deserialize(structuredClone(sent, { transfer: round % 2 ? [sent.buffer] : [] })),
        expected,
        { strict: true },
      );
    }
    const objects = np.array([['a', 2n]], { dtype: 'object' }).T;
    expect(np.deserialize(structuredClone(np.serialize(objects))).tolist()).toEqual([['a'], [2n]]);
  });

  test("a whole array's memory is shared, and a part's neighbours are neither sent nor taken", () => {
    const a = np.arange(6).reshape([2, 3]);
    expect(np.serialize(a.T).buffer).toBe(a.data.buffer);
    const part = np.serialize(a.slice(1));
    structuredClone(part, { transfer: [part.buffer] });
    expect(a.sum()).toBe(15);
    expectError(() => np.deserialize(part), 'TypeError', /detached/);
  });

  test('anything else is refused', () => {
    const sent = np.serialize([1, 2]);
    expectError(() => np.deserialize({}), 'TypeError', /what serialize gave/);
    expectError(() => np.deserialize(JSON.parse(JSON.stringify(sent))), 'TypeError', /an ArrayBuffer/);
    expectError(() => np.deserialize({ ...sent, shape: [3] }), 'ValueError', /24 bytes/);
    expectError(() => np.deserialize({ ...sent, format: 2 }), 'ValueError', /later ndfold/);
  });
});

test('Buffer.from gives the bytes of the elements, never their text', () => {
  expect([...Buffer.from(np.array(Uint8Array.of(1, 2)))]).toEqual([1, 2]);
  expect([...Buffer.from(np.array(Int16Array.of(1, 2, 258)).slice('::-2'))]).toEqual([2, 1, 1, 0]);
  for (const a of [np.array(7), np.array(7n), np.array([1], { dtype: 'object' })])
    expect(() => Buffer.from(a)).toThrow(expect.objectContaining({ name: 'TypeError' }));
  expect([`${np.array([1])}`, np.array(2) * 3]).toEqual(['array([1.])', 6]);
});

describe('.npz members', () => {
  const listed = (file, options) => [...np.load(file, options)].map(([name, a]) => [name, a.tolist()]);
  const npy = (value) => new Uint8Array(np.save(null, [value]));

  test('are arrays by their contents, and none hides another', () => {
    const archive = zipSync({
      a: npy(1),
      'a.npy': npy(2),
      note: Uint8Array.of(7),
      '__MACOSX/._a.npy': Uint8Array.of(0, 5, 22, 7),
    });
    expect(listed(archive)).toEqual([
      ['a', [1]],
      ['a.npy', [2]],
      ['note', [7]],
    ]);
  });

  test('read back under any name that savez takes', () => {
    const names = ['__MACOSX/x', '__MACOSX/._y', 'folder/', 'b', 'b.npy', 'b.npy.npy', ''];
    expect(listed(np.savez(null, new Map(names.map((name, i) => [name, [i]]))))).toEqual(
      names.map((name, i) => [name, [i]]),
    );
  });

  (process.platform === 'win32' ? test.skip : test)('are read from a pipe, within maxBytes', () => {
    np.savez(join(folder, 'a.npz'), { a: np.ones(4e5) });
    const piped = (options) => {
      const program = `try { console.log(require('ndfold').load('/dev/stdin', ${options}).get('a').sum()) } catch (error) { console.log(error.message) }`;
      return String(
        execFileSync(
          'sh',
          ['-c', 'cat "$1" | "$2" -e "$3"', '-', join(folder, 'a.npz'), process.execPath, program],
          { cwd: root },
        ),
      );
    };
    expect([piped('{}'), piped('{ maxBytes: 10 }')]).toEqual([
      '400000\n',
      expect.stringMatching(/raise maxBytes/),
    ]);
  });
});

describe('as in NumPy', () => {
  test("ravel and flatten take the orders 'K' and 'A', and reshape 'A'", () => {
    const a = np.arange(6).reshape([2, 3]);
    expect(np.ravel(a.T, { order: 'K' }).tolist()).toEqual([0, 1, 2, 3, 4, 5]);
    expect(a.T.slice('::-1').flatten({ order: 'K' }).tolist()).toEqual([2, 1, 0, 5, 4, 3]);
    expect(np.reshape(a.T, 6, { order: 'A' }).tolist()).toEqual([0, 1, 2, 3, 4, 5]);
    expectError(() => a.reshape(6, { order: 'K' }), 'ValueError', /order/);
  });

  test('a shape, axes or a range may be an NDArray', () => {
    expect(np.zeros(np.array([2n, 3n])).reshape(np.array([3, -1])).shape).toEqual([3, 2]);
    expect([np.ones(np.array(2)).shape, np.sum(np.ones([2, 3]), { axis: np.array([0]) }).shape]).toEqual([
      [2],
      [3],
    ]);
    expect(np.histogram([1, 2, 3], { bins: 2, range: np.array([0, 4]) })[1].tolist()).toEqual([0, 2, 4]);
    expectError(() => np.zeros(np.ones([1, 1])), 'TypeError', /shape/);
  });

  test('null is NaN in a list with a float dtype, and an error in any other', () => {
    expect(
      np
        .array(
          [
            [null, 1],
            [2, null],
          ],
          { dtype: 'float32' },
        )
        .tolist(),
    ).toEqual([
      [NaN, 1],
      [2, NaN],
    ]);
    expect(np.insert([1], 0, [null, 2]).tolist()).toEqual([NaN, 2, 1]);
    for (const dtype of [undefined, 'int32', 'bool'])
      expectError(() => np.array([1, null], { dtype }), 'TypeError', /got null/);
  });

  test.each(['nanmean', 'nanvar', 'nanstd'])('%s of floats refuses an integer out', (name) => {
    expectError(
      () => np[name]([[1, 2]], { axis: 1, out: new Int32Array(1) }),
      'TypeError',
      /out: expected a float dtype/,
    );
  });

  test('a bigint beyond any float is an overflow', () => {
    for (const call of [
      () => np.array([10n ** 400n], { dtype: 'float64' }),
      () => np.add([1], -(10n ** 400n)),
      () => np.zeros(1).set(0, 10n ** 400n),
      () => np.linspace(0, 10n ** 400n),
    ])
      expectError(call, 'OverflowError', /fits float64, got -?10+…n/);
  });

  test("the rule 'equiv' gives a scalar no other dtype", () => {
    expectError(() => np.add(3, 4, { dtype: 'float32', casting: 'equiv' }), 'TypeError', /rule 'equiv'/);
    expect([np.add(3, 4, { casting: 'equiv' }), np.add(3, 4, { dtype: 'int64', casting: 'equiv' })]).toEqual([
      7,
      7n,
    ]);
  });

  test('array takes ndmin, and arange booleans', () => {
    expect([np.array([1, 2], { ndmin: 3 }).shape, np.array(np.ones([1, 2]), { ndmin: 1 }).shape]).toEqual([
      [1, 1, 2],
      [1, 2],
    ]);
    expect([np.arange(true, { dtype: 'bool' }).tolist(), np.arange(false, true).tolist()]).toEqual([
      [false],
      [0n],
    ]);
  });
});

test('only a near name is suggested', () => {
  for (const [given, meant] of Object.entries({
    keepDims: 'keepdims',
    axes: 'axis',
    aixs: 'axis',
    type: 'dtype',
    keep_dims: 'keepdims',
  }))
    expectError(() => np.sum([1], { [given]: 1 }), 'TypeError', new RegExp(`did you mean '${meant}'`));
  for (const given of ['by', 'window', 'skipna'])
    expectError(() => np.sort([1], { [given]: 1 }), 'TypeError', /; there (is only|are) 'axis'/);
});
