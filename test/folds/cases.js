// Random calls for the sweep, and the rows that each entry of their results covers.

const np = require('ndfold');

const normal = (rng) => rng.real() + rng.real() - rng.real() - rng.real();
const sometimes = (share, odd) => (rng) => (rng.chance(share) ? rng.pick(odd) : normal(rng));

/** Each kind of data: its dtype, and one value. */
const KINDS = {
  plain: ['float64', normal],
  offset: ['float64', (rng) => 1.7e12 + rng.real() - 0.5],
  spiky: ['float64', sometimes(0.01, [1e15, -3e12])],
  zeros: ['float64', (rng) => rng.pick([0, -0, 0, -0, 0, -0, 1, -1])],
  signs: ['float64', (rng) => (rng.chance(0.02) ? rng.pick([NaN, Infinity, -0]) : rng.pick([1, -1]))],
  special: ['float64', sometimes(0.03, [Infinity, -Infinity, NaN, 0, -0])],
  gappy: ['float64', sometimes(0.2, [NaN])],
  constant: ['float64', () => 0.1],
  float32: ['float32', sometimes(0.01, [NaN])],
  int32: ['int32', (rng) => rng.int(-50, 50)],
  uint8: ['uint8', (rng) => rng.int(0, 255)],
  int64: ['int64', (rng) => BigInt(rng.int(-1000, 1000)) << 52n],
  bool: ['bool', (rng) => rng.chance(0.9)],
};

/** On both sides of a vector, a block of rows, a part, and the size at which threads start. */
const SHAPES = [
  [1],
  [2],
  [7],
  [65],
  [300],
  [1025],
  [4099],
  [40, 3],
  [130, 9],
  [11, 70],
  [3, 50, 4],
  [700, 13],
];
const LONG_SHAPES = [[33_001], [70_003], [17_000, 5], [9000, 10]];

const pools = new Map();

/** Long arrays are cut from one that is drawn once. */
function drawArray(rng, kind, shape) {
  const [dtype, draw] = KINDS[kind];
  const size = shape.reduce((a, b) => a * b);
  const make = (count) =>
    np.array(
      rng.list(count, () => draw(rng)),
      { dtype },
    );
  if (size > 4000 && !pools.has(kind)) pools.set(kind, make(100_000));
  const start = rng.int(0, 9000);
  const flat = size > 4000 ? pools.get(kind).slice(`${start}:${start + size}`) : make(size);
  return rng.chance(0.25) ? flat.reshape(shape.toReversed()).T : flat.reshape(shape);
}

function drawLabels(rng, rows) {
  const groups = rng.pick([1, 2, 5, 40, 300, 20_000].filter((count) => count <= Math.max(2, rows)));
  const labels = Int32Array.from({ length: rows }, () => rng.int(0, groups - 1) - 3);
  return rng.chance(0.3) ? labels.sort() : labels;
}

function drawWindow(rng, rows, takesMinCount) {
  const size = rng.pick([1, 2, 3, 8, 21, 100, 1000, 17_000, Infinity]);
  const rules = {
    closed: rng.pick([undefined, undefined, undefined, 'left', 'both', 'neither']),
    minCount: takesMinCount && rng.chance(0.3) ? rng.pick([1, 3, 21]) : undefined,
  };
  if (rng.chance(0.75) || size === Infinity) return { size, center: rng.chance(0.25), ...rules };
  let time = -5;
  return {
    span: size,
    over: Float64Array.from({ length: rows }, () => (time += rng.pick([0, 1, 1, 4]))),
    ...rules,
  };
}

/** Of the rows of one group, by pandas' rules. */
function windowRows(rows, row, { size, center, span, over, closed = 'right' }) {
  const [takesEdge, takesOwn] = [/left|both/.test(closed), /right|both/.test(closed)];
  if (over) {
    const isRecent = (age) => age < span || (takesEdge && age === span);
    return rows.filter(
      (other) => other <= row && isRecent(over[row] - over[other]) && (takesOwn || over[other] < over[row]),
    );
  }
  const at = rows.indexOf(row);
  const [before, after] = center ? [Math.floor(size / 2), Math.ceil(size / 2) - 1] : [size - 1, 0];
  return rows.slice(Math.max(0, at - before - Number(takesEdge)), at + after + Number(takesOwn));
}

/** How many entries there are along the axis, and the rows of each. */
function entriesOf(length, labels, window) {
  const groups = new Map();
  for (let row = 0; row < length; row++) {
    if (!groups.has(labels?.[row])) groups.set(labels?.[row], []);
    groups.get(labels?.[row]).push(row);
  }
  if (window) return [length, (row) => windowRows(groups.get(labels?.[row]), row, window)];
  const keys = [...groups.keys()].sort((a, b) => a - b);
  return [keys.length, (entry) => groups.get(keys[entry])];
}

module.exports = { drawArray, drawLabels, drawWindow, entriesOf, KINDS, LONG_SHAPES, SHAPES };
