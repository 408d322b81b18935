// A row: { name, call, make: () => arguments, options last }, and optionally a plain JavaScript twin, and
// `beyond` to keep it out of the mean.

const np = require('ndfold');
const { label, mask, positions, values } = require('../harness/data.js');
const plain = require('../rivals/plain.js');

const sum = (size, dtype) => ({
  name: `sum, ${label(size)}${dtype ? ` ${dtype}` : ''}`,
  call: 'sum',
  make: () => [values(size, dtype)],
  plain: plain.sum,
});

const alongAxis = (call, shape, axis) => ({
  name: `${call}, ${label(shape)}, axis ${axis}`,
  call,
  make: () => [values(shape), { axis }],
  plain: call === 'sum' ? plain.axisSum : plain.cumsum,
});

const cumsum = (size, dtype) => ({
  name: `cumsum, ${label(size)}${dtype ? ` ${dtype}` : ''}`,
  call: 'cumsum',
  make: () => [values(size, dtype)],
  plain: plain.cumsum,
});

const cumsumInto = (size) => ({
  name: `cumsum, ${label(size)}, out`,
  call: 'cumsum',
  make: () => [values(size), { out: np.zeros(size) }],
  plain: plain.cumsum,
});

const insertOne = (size) => ({
  name: `insert one value, ${label(size)}`,
  call: 'insert',
  make: () => [values(size), size >> 1, 0.5],
  plain: plain.insert,
});

module.exports = [
  sum(11),
  sum(1e3),
  sum(1e5),
  sum(1e7),
  sum(1e7, 'float32'),
  sum(1e7, 'int32'),
  sum(1e7, 'uint8'),
  {
    name: 'sum, 1e7, where half',
    call: 'sum',
    make: () => [values(1e7), { where: mask(1e7, 0.5) }],
    plain: plain.maskedSum,
  },
  alongAxis('sum', [2000, 2000], 0),
  alongAxis('sum', [2000, 2000], 1),
  alongAxis('sum', [1e6, 4], 0),
  alongAxis('sum', [1e6, 4], 1),
  cumsumInto(1e5),
  cumsumInto(1e7),
  cumsum(1e7),
  alongAxis('cumsum', [2000, 2000], 0),
  alongAxis('cumsum', [2000, 2000], 1),
  alongAxis('cumsum', [1e6, 4], 0),
  alongAxis('cumsum', [1e6, 4], 1),
  insertOne(11),
  insertOne(1e5),
  insertOne(1e7),
  {
    name: 'insert at 1e5 positions, 1e7',
    call: 'insert',
    make: () => [values(1e7), positions(1e5, 1e7), 0.5],
    plain: plain.insert,
  },
  {
    name: 'insert a column, 1e6×4',
    call: 'insert',
    make: () => [values([1e6, 4]), 2, 0.5, { axis: 1 }],
    plain: plain.insertColumn,
  },
  ...[cumsum(5e6, 'int32'), insertOne(1e6), sum(1e8), cumsum(1e8), insertOne(1e8)].map((row) => ({
    ...row,
    plain: undefined,
    beyond: true,
  })),
];
