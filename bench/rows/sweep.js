// A search for cliffs in sum, cumsum and insert: sizes, widths, axes, layouts, dtypes and options.

const np = require('ndfold');
const { label, mask, positions, values } = require('../harness/data.js');

const DTYPES = [
  'bool',
  'int8',
  'int16',
  'int32',
  'int64',
  'uint8',
  'uint16',
  'uint32',
  'uint64',
  'float32',
  'float64',
];
const N = 1e6;
const rows = [];

function add(call, note, make) {
  rows.push({ name: `${call}, ${note}`, call, make, target: 1 });
}

/** All three functions on one array. */
function addEach(note, make, axis) {
  const options = axis === undefined ? {} : { axis };
  const name = axis === undefined ? note : `${note}, axis ${axis}`;
  add('sum', name, () => [make(), options]);
  add('cumsum', name, () => [make(), options]);
  add('insert', name, () => {
    const a = make();
    return [a, (axis === undefined ? a.size : a.shape[axis]) >> 1, 1, options];
  });
}

for (const size of [1, 10, 100, 1e3, 3e3, 1e4, 3e4, 1e5, 3e5, 1e6, 3e6, 1e7, 1e8])
  addEach(label(size), () => values(size));

for (const width of [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 16, 17, 24, 31, 32, 33, 48, 63, 64]) {
  const length = Math.round(N / width);
  for (const shape of [
    [length, width],
    [width, length],
  ]) {
    for (const axis of [0, 1]) addEach(label(shape), () => values(shape), axis);
  }
}

for (const shape of [
  [101, 99, 100],
  [40_000, 5, 5],
  [3, 110_000, 3],
  [31, 32, 33, 30],
  [2, 500, 330, 3],
]) {
  shape.forEach((_, axis) => addEach(label(shape), () => values(shape), axis));
  for (let bits = 1; bits < 2 ** shape.length; bits++) {
    const axis = shape.flatMap((_, i) => ((bits >> i) & 1 ? [i] : []));
    if (axis.length > 1)
      add('sum', `${label(shape)}, axes ${axis.join(' ')}`, () => [values(shape), { axis }]);
  }
}

const LAYOUTS = {
  transposed: () => values([1001, 999]).T,
  reversed: () => values([1001, 999]).slice('::-1', '::-1'),
  stepped: () => values([2002, 1998]).slice('::2', '::2'),
  'stepped by 3': () => values([1001, 2997]).slice(':', '::3'),
  'three of four columns': () => values([333_333, 4]).slice(':', ':3'),
  'broadcast row': () => np.broadcastTo(values(999), [1001, 999]),
  'broadcast column': () => np.broadcastTo(values([1001, 1]), [1001, 999]),
};
for (const [note, make] of Object.entries(LAYOUTS))
  for (const axis of [undefined, 0, 1]) addEach(note, make, axis);

for (const dtype of DTYPES) {
  addEach(`1e6 ${dtype}`, () => values(N, dtype));
  for (const shape of [
    [1001, 999],
    [333_333, 3],
  ])
    for (const axis of [0, 1]) addEach(`${label(shape)} ${dtype}`, () => values(shape, dtype), axis);
}

for (const [from, dtype] of [
  ['float32', 'float64'],
  ['float64', 'float32'],
  ['int32', 'float64'],
  ['float64', 'int64'],
  ['uint8', 'uint8'],
  ['int64', 'int32'],
]) {
  for (const call of ['sum', 'cumsum']) {
    add(call, `${from} as ${dtype}`, () => [values(N, from), { dtype }]);
    add(call, `${from} as ${dtype}, axis 0`, () => [values([1001, 999], from), { dtype, axis: 0 }]);
  }
}

for (const share of [0.001, 0.5, 0.999]) {
  add('sum', `mask of ${share}`, () => [values(N), { where: mask(N, share) }]);
  for (const axis of [0, 1])
    add('sum', `mask of ${share}, axis ${axis}`, () => [
      values([1001, 999]),
      { where: mask([1001, 999], share), axis },
    ]);
}

for (const count of [2, 100, 1e4, 1e6]) {
  add('insert', `${label(count)} unsorted positions`, () => [values(N), positions(count, N), values(count)]);
  add('insert', `${label(count)} sorted positions`, () => [
    values(N),
    np.sort(positions(count, N)),
    values(count),
  ]);
}
for (const axis of [0, 1])
  add('insert', `300 positions, axis ${axis}`, () => [values([1001, 999]), positions(300, 999), 1, { axis }]);

module.exports = rows;
