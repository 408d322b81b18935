// A row: { name, call, make: () => arguments, options last }, and optionally a target ratio, a plain
// JavaScript twin, `dispose` to give each result back, and `chain` if additions bound it.

const np = require('ndfold');
const { label, mask, positions, values } = require('../harness/data.js');
const plain = require('../rivals/plain.js');

const sum = (size, target, dtype) => ({
  name: `sum, ${label(size)}${dtype ? ` ${dtype}` : ''}`,
  call: 'sum',
  make: () => [values(size, dtype)],
  target,
  plain: plain.sum,
});

const alongAxis = (call, shape, axis, target) => ({
  name: `${call}, ${label(shape)}, axis ${axis}`,
  call,
  make: () => [values(shape), { axis }],
  target,
  plain: call === 'sum' ? plain.axisSum : plain.cumsum,
});

const cumsumInto = (size, target) => ({
  name: `cumsum, ${label(size)}, out`,
  call: 'cumsum',
  make: () => [values(size), { out: np.zeros(size) }],
  target,
  plain: plain.cumsum,
  chain: true,
});

const insertOne = (size, target) => ({
  name: `insert one value, ${label(size)}`,
  call: 'insert',
  make: () => [values(size), size >> 1, 0.5],
  target,
  plain: plain.insert,
});

module.exports = [
  sum(11, 10),
  sum(1e3, 7),
  sum(1e5, 2),
  sum(1e7, 2),
  sum(1e7, 2.5, 'float32'),
  sum(1e7, 3, 'int32'),
  sum(1e7, 15, 'uint8'),
  {
    name: 'sum, 1e7, where half',
    call: 'sum',
    make: () => [values(1e7), { where: mask(1e7, 0.5) }],
    target: 20,
    plain: plain.maskedSum,
  },
  alongAxis('sum', [2000, 2000], 0, 1.3),
  alongAxis('sum', [2000, 2000], 1, 2),
  alongAxis('sum', [1e6, 4], 0, 12),
  alongAxis('sum', [1e6, 4], 1, 8),
  cumsumInto(1e5, 5),
  cumsumInto(1e7, 4.5),
  {
    name: 'cumsum, 1e7',
    call: 'cumsum',
    make: () => [values(1e7)],
    target: 3,
    plain: plain.cumsum,
    chain: true,
  },
  alongAxis('cumsum', [2000, 2000], 0, 4),
  alongAxis('cumsum', [2000, 2000], 1, 4),
  alongAxis('cumsum', [1e6, 4], 0, 4),
  alongAxis('cumsum', [1e6, 4], 1, 4),
  insertOne(11, 3),
  insertOne(1e5),
  { ...insertOne(1e5, 1), name: 'insert one value, 1e5, dispose()', dispose: true },
  insertOne(1e7, 1.5),
  {
    name: 'insert at 1e5 positions, 1e7',
    call: 'insert',
    make: () => [values(1e7), positions(1e5, 1e7), 0.5],
    target: 2.5,
    plain: plain.insert,
  },
  {
    name: 'insert a column, 1e6×4',
    call: 'insert',
    make: () => [values([1e6, 4]), 2, 0.5, { axis: 1 }],
    target: 3,
    plain: plain.insertColumn,
  },
];
