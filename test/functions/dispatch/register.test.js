// register, derive, and the conformance kit.

const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');
const { assertAllclose, assertArrayEqual, assertConformance, checkConformance } = require('ndfold/testing');

/** A new class that wraps an NDArray, with the named functions passed through to it. */
function boxWith(names, options, overrides = {}) {
  class Box {
    constructor(value) {
      this.value = np.asarray(value);
      this.shape = this.value.shape;
    }
  }
  const unbox = (arg) => (arg instanceof Box ? arg.value : Array.isArray(arg) ? arg.map(unbox) : arg);
  const passThrough =
    (name) =>
    (...args) =>
      new Box(name.split('.').reduce((holder, key) => holder[key], np)(...args.map(unbox)));
  np.register(
    Box,
    { ...Object.fromEntries(names.map((name) => [name, passThrough(name)])), ...overrides },
    options,
  );
  return { Box, type: { from: (array) => new Box(array), to: (box) => box.value } };
}

describe('register', () => {
  test('it is inherited, can be undone, and leaves the class alone', () => {
    class Base {}
    class Sub extends Base {}
    Object.freeze(Base.prototype);
    const undo = np.register(Base, {
      sum: (a, options) => ['base', options],
      max: () => 'base',
      add: (...args) => args.length,
      'add.reduce': () => 'reduce',
    });
    np.register(Sub, { max: () => 'sub' });
    expect([
      np.sum(new Sub(), 0),
      np.max(new Sub()),
      np.max(new Base()),
      np.add(1, new Sub()),
      np.add.reduce(new Base()),
    ]).toEqual([['base', { axis: 0 }], 'sub', 'base', 3, 'reduce']);
    expectError(() => np.register(Base, {}), 'ValueError', /^register: type: Base is already registered/);
    undo();
    expectError(() => np.sum(new Sub()), 'TypeError', /no implementation/);
    np.register(Base, { sum: () => 'again' });
    undo();
    expect(np.sum(new Base())).toBe('again');
  });

  test('mistakes are named', () => {
    expectError(() => np.register(class {}, { cumSum() {} }), 'TypeError', /did you mean 'cumsum'/);
    expectError(
      () => np.register(class {}, { sum: 1 }),
      'TypeError',
      /implementations.sum: expected a function/,
    );
    expectError(() => np.register(() => 1, {}), 'TypeError', /expected a class/);
    for (const type of [Array, Object, Float64Array, np.NDArray])
      expectError(() => np.register(type, {}), 'TypeError', /does not read itself/);
  });

  test('accepts declines calls with other types', () => {
    const { Box: Friend } = boxWith([]);
    const { Box } = boxWith([], { accepts: [Friend] }, { append: () => 'accepted' });
    const box = new Box([1]);
    expect([np.append(box, box), np.append(box, new Friend([1])), np.append(box, [1])]).toEqual([
      'accepted',
      'accepted',
      'accepted',
    ]);
    expectError(() => np.append(box, np.ones(1)), 'TypeError', /Box, NDArray/);
  });

  test('coercible converts for whatever the table lacks', () => {
    const { Box } = boxWith([], { coercible: true, toNDArray: (box) => box.value }, { sum: () => 'own' });
    expect([np.sum(new Box([1, 2])), np.max(new Box([1, 2])), np.add(new Box([1]), 1).tolist()]).toEqual([
      'own',
      2,
      [2],
    ]);
  });

  test('a function from overridable goes in by name, unless ndfold has that name', () => {
    const [own, namesake] = [function smooth() {}, function sum() {}].map((func) =>
      np.overridable((a) => [a], func),
    );
    const { Box } = boxWith([], {}, { smooth: () => 'smoothed', sum: () => 'summed' });
    expect(own(new Box([1]))).toBe('smoothed');
    expectError(() => namesake(new Box([1])), 'TypeError', /no implementation/);
  });
});

describe('derive', () => {
  const FOLDS = ['add', 'multiply', 'minimum', 'maximum', 'logicalOr', 'logicalAnd'].map(
    (name) => `${name}.reduce`,
  );
  const BASE = [
    'reshape',
    'transpose',
    'concatenate',
    'take',
    'subtract',
    'multiply',
    'divide',
    'sqrt',
    'add.accumulate',
    'multiply.accumulate',
    ...FOLDS,
  ];
  const DERIVED =
    'ravel expandDims squeeze moveaxis stack hstack vstack columnStack append sum prod min max any all cumsum cumprod mean var std flip delete diff'.split(
      ' ',
    );

  test("the base set gives the rest, with NDArray's answers", () => {
    const report = checkConformance(boxWith(BASE, { derive: true }).type);
    expect([report.agree.sort(), report.differ, report.declined]).toEqual([
      [...BASE, ...DERIVED].sort(),
      [],
      [],
    ]);
  });

  test('a function is derived only if its base is there, and only on request', () => {
    expect(checkConformance(boxWith(['sum', 'divide'], { derive: true }).type).agree).toEqual([
      'divide',
      'mean',
      'sum',
    ]);
    expect(checkConformance(boxWith(BASE).type).agree.sort()).toEqual(BASE.toSorted());
  });

  test("the type's own implementation wins", () => {
    const { Box } = boxWith(BASE, { derive: true }, { mean: () => 'own' });
    expect(np.mean(new Box([1]))).toBe('own');
  });

  test('a derived mean counts what a mask keeps', () => {
    const { Box } = boxWith(BASE, { derive: true });
    expect(
      np
        .mean(
          new Box([
            [1, 2],
            [5, 9],
          ]),
          { axis: 1, where: [false, true] },
        )
        .value.tolist(),
    ).toEqual([2, 9]);
  });
});

describe('the conformance kit', () => {
  test('it catches a type that is wrong', () => {
    const { type } = boxWith(
      ['max'],
      {},
      {
        sum: ({ value }, { axis }) => np.sum(value, { axis }),
        cumsum: ({ value }, options) => np.cumsum(np.add(value, 1e-6), options),
        min() {
          throw new Error('not yet');
        },
      },
    );
    const { agree, differ, missing } = checkConformance(type);
    expect(agree).toEqual(['max']);
    expect(differ).toEqual([
      { name: 'min', call: expect.stringMatching(/^min\(/), reason: 'threw Error: not yet' },
      { name: 'sum', call: expect.stringContaining('keepdims: true'), reason: 'shape [3] is not [3, 1]' },
      {
        name: 'cumsum',
        call: expect.any(String),
        reason: expect.stringContaining('6 of 6 elements differ; at [0], 3.000001 is not 3'),
      },
    ]);
    expect(missing).toEqual(expect.arrayContaining(['insert', 'add', 'add.reduce', 'zeros']));
    expect(() => assertConformance(type)).toThrow(/does not conform/);
    expect(() => assertConformance({ ...type, functions: ['max', 'mean'] })).toThrow(/mean: missing/);
  });

  test('it covers every function of floats that only gives a result, and NDArray passes', () => {
    const { agree } = assertConformance({ from: (array) => array, to: (array) => array });
    expect(
      np
        .overridableFunctions()
        .map(({ name }) => name)
        .filter((name) => !agree.includes(name) && name !== 'smooth'),
    ).toEqual(
      'applyAlongAxis save savetxt savez savezCompressed cut bitwiseAnd bitwiseCount bitwiseOr bitwiseXor invert leftShift rightShift gcd lcm put putAlongAxis datePart floorTime fromLocalTime isnat toLocalTime'.split(
        ' ',
      ),
    );
  });

  test('the assertions fail when they should', () => {
    assertArrayEqual([[1, NaN]], [[1n, NaN]]);
    assertAllclose([1, Infinity], [1 + 1e-8, Infinity]);
    expect(() =>
      assertArrayEqual(
        [
          [1, 2],
          [3, 4],
        ],
        [
          [1, 2],
          [0, 4],
        ],
        { message: 'totals' },
      ),
    ).toThrow('totals: 1 of 4 elements differ; at [1, 0], 3 is not 0');
    expect(() => assertArrayEqual([1, 1], [1])).toThrow(/shape/);
    expect(() => assertArrayEqual([1], [1n], { strict: true })).toThrow(/dtype/);
    for (const [actual, expected, options] of [
      [1, 1.001],
      [1, Infinity],
      [NaN, 1],
      [NaN, NaN, { equalNan: false }],
      [2n ** 62n, 2n ** 62n + 1n, { rtol: 0 }],
    ]) {
      expect(() => assertAllclose(actual, expected, options)).toThrow(/differ/);
    }
  });
});
