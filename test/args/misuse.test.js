// Bad input gives a prompt, clear error and never reaches outside a buffer.

const fc = require('fast-check');
const np = require('ndfold');
const { addon } = require('../support/addon.js');
const { STORAGE } = require('../support/arrays.js');
const { expectError } = require('../support/helpers.js');

const USES = [
  np.sum,
  np.cumsum,
  np.sort,
  np.array,
  (a) => np.insert(a, 0, 1),
  (a) => np.add(1, a),
  (a) => np.cumsum(np.zeros(4), { out: a }),
];

test('a detached buffer is not mistaken for an empty one', () => {
  const data = new Float64Array(4);
  const a = np.asarray(data);
  structuredClone(data.buffer, { transfer: [data.buffer] });
  for (const use of USES)
    for (const given of [data, a]) expectError(() => use(given), 'TypeError', /detached or shrunk/);
  expectError(() => a.tolist(), 'TypeError', /detached or shrunk/);
});

test('a shrunk buffer is refused, and works again once it has grown', () => {
  const buffer = new ArrayBuffer(32, { maxByteLength: 64 });
  const [tracking, fixed] = [new Float64Array(buffer).fill(1), new Float64Array(buffer, 0, 4)];
  const a = np.asarray(tracking);
  buffer.resize(16);
  for (const use of USES)
    for (const given of [a, fixed]) expectError(() => use(given), 'TypeError', /detached or shrunk/);
  expect(np.sum(tracking)).toBe(2);
  buffer.resize(64);
  expect([a.sum(), np.cumsum(tracking).size]).toEqual([2, 8]);
});

test('a getter that shrinks a buffer after it was checked cannot cause a stray read', () => {
  const buffer = new ArrayBuffer(8000, { maxByteLength: 8000 });
  const values = Object.defineProperty([0], 0, { get: () => buffer.resize(8) ?? 1 });
  expectError(
    () => np.insert(new Float64Array(buffer), 0, values),
    'TypeError',
    /^insert: an array reaches outside its buffer/,
  );
});

test('a typed array that lies about its length is caught', () => {
  const liar = Object.defineProperty(new Float64Array(2), 'length', { value: 1e6 });
  expectError(() => np.cumsum(liar), 'TypeError', /outside its buffer/);
  expectError(
    () => np.sum({ [Symbol.toStringTag]: 'Float64Array', length: 9 }),
    'TypeError',
    /expected an NDArray/,
  );
});

test.each([
  [{ shape: [5] }, /reach outside/],
  [{ shape: [2], strides: [4] }, /reach outside/],
  [{ shape: [2], strides: [-1] }, /reach outside/],
  [{ offset: 5 }, /reach outside/],
  [{ offset: -1 }, /0 or more/],
  [{ shape: [2, 2], strides: [1] }, /for each axis/],
  [{ shape: [2], strides: [2 ** 63] }, /safe integer/],
  [{ shape: [2 ** 32, 2 ** 32], strides: [0, 0] }, /size overflows/],
  [{ shape: [0, 2 ** 40, 2 ** 40] }, /size overflows/],
  [{ shape: Array(65).fill(1) }, /at most 64 dimensions/],
])('the layout %j is refused', (layout, message) => {
  expectError(() => new np.NDArray(new Float64Array(4), layout), 'ValueError', message);
});

test('64 dimensions work, and no function makes 65', () => {
  const deep = np.ones(Array(64).fill(1).with(63, 3));
  expect([
    deep.sum(63).ndim,
    np.insert(deep, 1, 5, 63).cumsum(63).max(),
    np.add(deep, deep, { where: np.equal(deep, deep) }).sum(),
  ]).toEqual([63, 8, 6]);
  for (const grow of [
    () => deep.slice(null),
    () => np.expandDims(deep, 0),
    () => np.stack([deep]),
    () => np.array([deep]),
    () => np.array([deep.tolist()]),
    () => np.take(deep, [[0]], 0),
  ]) {
    expectError(grow, 'ValueError', /at most 64 dimensions/);
  }
});

test('cyclic, enormous and sparse lists fail at once', () => {
  const first = [];
  first.push(first);
  const later = [1];
  later.push(later);
  for (const list of [first, later]) expectError(() => np.array(list), 'ValueError', /cyclic/);
  const doubled = (depth, leaf = 1) => Array.from({ length: depth }).reduce((list) => [list, list], leaf);
  expectError(() => np.sum(doubled(60)), 'ValueError', /size overflows/);
  expectError(() => np.sum(doubled(45)), 'RangeError', /could not allocate/);
  expect(np.array(doubled(45, [])).size).toBe(0);
  expectError(() => np.sum(new Array(2 ** 32 - 1)), 'TypeError', /a hole/);
});

test('a failed allocation is an error that gives the size', () => {
  const vast = np.broadcastTo(1, [2 ** 25, 2 ** 25]);
  for (const call of [
    () => np.zeros(2 ** 50),
    () => np.cumsum(vast),
    () => vast.copy(),
    () => np.insert(vast, 0, 1),
    () => np.empty(2 ** 31, { dtype: 'object' }),
    () => vast.tolist(),
  ]) {
    expectError(call, 'RangeError', /could not allocate/);
  }
  expectError(() => np.median(vast), 'RangeError', /^median: could not allocate working memory/);
});

test('no value makes a public function do worse than throw one of its errors', () => {
  const odd = [
    undefined,
    null,
    NaN,
    -1,
    0,
    1,
    2,
    1.5,
    2 ** 53,
    -(2n ** 70n),
    '',
    '::',
    'int8',
    true,
    Symbol.iterator,
    () => 1,
    {},
    [],
    [[]],
    [0, 1],
    [
      [1, 2],
      [3, 4],
    ],
    [true, false],
    new Date(0),
    new DataView(new ArrayBuffer(8)),
    new Int8Array(0),
    BigUint64Array.of(1n, 0n),
    np.zeros([2, 0, 2]),
    np.array(1),
    np.array([1n, 'x'], { dtype: 'object' }),
    np.ones([2, 2], { dtype: 'bool' }).T,
  ];
  const names = [
    'axis',
    'dtype',
    'out',
    'where',
    'initial',
    'keepdims',
    'bins',
    'weights',
    'n',
    'range',
    'sorter',
    'size',
  ];
  const functions = [
    ...np.overridableFunctions().filter(({ name }) => !name.startsWith('save')),
    np.add.reduce,
    np.minimum.accumulate,
    np.add.reduceat,
    np.random.randint,
    np.random.normal,
  ];
  const value = fc.constantFrom(...odd);
  fc.assert(
    fc.property(
      fc.constantFrom(...functions),
      fc.array(value, { minLength: 1, maxLength: 3 }),
      fc.dictionary(fc.constantFrom(...names), value, { maxKeys: 1 }),
      (func, args, options) => {
        try {
          func(...args, options);
        } catch (error) {
          if (!error.code?.startsWith('ERR_NDFOLD_')) throw error;
        }
      },
    ),
    { seed: 10, numRuns: 30_000 },
  );
});

test('the addon itself keeps to the buffers that it is given, whatever the message', () => {
  const [GUARD, LENGTH] = [64, 12];
  const storages = Object.values(STORAGE);
  const operand = fc.tuple(
    fc.constantFrom(0, 4, 10),
    fc.integer({ min: -1, max: 13 }),
    fc.array(
      fc.tuple(fc.constantFrom(0, 1, 2, 2, 3, 3, 12, 2 ** 40), fc.constantFrom(0, 1, 1, 1, -1, 3, 2 ** 52)),
      { maxLength: 2 },
    ),
  );
  const heads = {
    reduce: 5,
    reduceAt: 3,
    scan: 6,
    map: 3,
    insert: 1,
    remove: 1,
    joinRows: 1,
    mark: 0,
    take: 2,
    sort: 1,
    searchSorted: 1,
    argsort: 0,
    nonzero: 0,
    tally: 0,
    ramp: 0,
    fillIntegers: 0,
  };
  let accepted = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(heads)),
      fc.array(fc.constantFrom(0, 0, 0, 1, 1, 4, 10, 99), { minLength: 6, maxLength: 6 }),
      operand,
      fc.array(fc.option(operand, { freq: 2 }), { maxLength: 3 }),
      (name, head, first, rest) => {
        const operands = [first, ...rest.map((other) => other ?? first)];
        const buffers = operands.map(() =>
          new Uint8Array(2 * GUARD + 8 * LENGTH).fill(0xa5).fill(0, GUARD, -GUARD),
        );
        const described = operands.flatMap(([dtype, offset, dims]) => [
          dims.length,
          dtype,
          offset,
          ...dims.map(([length]) => length % 2 ** 39 || -length),
          ...dims.map(([, stride]) => stride),
        ]);
        try {
          addon[name](
            Float64Array.from([...head.slice(0, heads[name]), ...described, -1, -1, -1]),
            ...operands.map(([dtype], i) => new storages[dtype](buffers[i].buffer, GUARD, LENGTH)),
          );
          accepted++;
        } catch (error) {
          expect(error.code).toBe('ERR_NDFOLD_TYPE');
        }
        return buffers.every((bytes) =>
          [...bytes.subarray(0, GUARD), ...bytes.subarray(-GUARD)].every((byte) => byte === 0xa5),
        );
      },
    ),
    { seed: 11, numRuns: 20_000 },
  );
  expect(accepted).toBeGreaterThan(300);
  expectError(() => addon.reduce(), 'TypeError', /typed array/);
  const shrinking = new Float64Array(new ArrayBuffer(64, { maxByteLength: 64 }));
  const ofEight = Float64Array.of(1, 10, 0, 8, 1);
  addon.ramp(ofEight, shrinking);
  shrinking.buffer.resize(56);
  for (const short of [shrinking, new Int8Array(63)])
    expectError(() => addon.ramp(ofEight, short), 'TypeError', /outside/);
  expectError(() => addon.ramp(ofEight, new Int8Array(80).subarray(1)), 'TypeError', /its dtype/);
  expectError(() => addon.readFileAt(-1, new Uint8Array(8), 0), 'TypeError', /a file and a position/);
});

test.each([
  ['groupTails', 'int32 int32 int32'],
  ['layOutTails', 'int64 int32 int64 int32 int32 number'],
  ['keepTails', 'int32 int32 number number int32'],
  ['packTails', 'int64 int32'],
  ['joinCells', 'int64 int64 int64 int64 int64 int64'],
])('%s keeps to its buffers, whatever its tables say', (name, signature) => {
  const [GUARD, kinds] = [64, signature.split(' ')];
  const number = fc.oneof({ weight: 9, arbitrary: fc.nat(3) }, fc.constantFrom(-1, -3, 9, 2 ** 31 - 1));
  const list = fc
    .constantFrom(0, 4, 4, 8)
    .chain((length) => fc.array(number, { minLength: length, maxLength: length }));
  let accepted = 0;
  fc.assert(
    fc.property(fc.tuple(...kinds.map((kind) => (kind === 'number' ? number : list))), (given) => {
      const storages = [];
      const message = given.flatMap((values, i) => {
        if (kinds[i] === 'number') return values;
        const Storage = STORAGE[kinds[i]];
        const { buffer } = new Uint8Array(2 * GUARD + Storage.BYTES_PER_ELEMENT * values.length).fill(0xa5);
        storages.push(new Storage(buffer, GUARD, values.length));
        storages.at(-1).set(kinds[i] === 'int64' ? values.map(BigInt) : values);
        return [1, Object.keys(STORAGE).indexOf(kinds[i]), 0, values.length, 1];
      });
      try {
        addon[name](Float64Array.from(message), ...storages);
        accepted++;
      } catch (error) {
        expect(error.code).toBe('ERR_NDFOLD_TYPE');
      }
      return storages.every(({ buffer }) =>
        [buffer.slice(0, GUARD), buffer.slice(-GUARD)].every((guard) =>
          new Uint8Array(guard).every((byte) => byte === 0xa5),
        ),
      );
    }),
    { seed: 3, numRuns: 3000 },
  );
  expect(accepted).toBeGreaterThan(10);
});
