// The calls that the conformance kit makes. `arg` turns a list into the array type under test.

type MakeArray = (values: readonly unknown[]) => unknown;

/** Builds the positional arguments and the options of one call. */
export type Probe = (arg: MakeArray) => unknown[];

const VECTOR = [3, 0, -1.5, 4, 0, 2.5];
const MATRIX = [
  [1, 0, -2.5, 4],
  [0, 6, 0.5, 0],
  [7, 0, 3, -1],
];
const OTHER = [
  [2, 1, -2.5, 0.5],
  [4, -3, 0.5, 8],
  [1, 2, 5, -4],
];
const GAPPY = [
  [1, NaN, -2.5, 4],
  [0, 6, NaN, 0],
  [7, 0, 3, -1],
];
const CUBE = [MATRIX, OTHER];
const COLUMN = [[1], [0], [2]];

const on =
  (values: readonly unknown[], ...rest: unknown[]): Probe =>
  (arg) => [arg(values), ...rest];
const onPair =
  (first: readonly unknown[], second: readonly unknown[], ...rest: unknown[]): Probe =>
  (arg) => [arg(first), arg(second), ...rest];
const onList =
  (list: readonly (readonly unknown[])[], ...rest: unknown[]): Probe =>
  (arg) => [list.map((values) => arg(values)), ...rest];
const like =
  (...args: unknown[]): Probe =>
  (arg) => [...args, { like: arg(VECTOR) }];

const alongAxes = (values: readonly unknown[]): Probe[] => [
  on(VECTOR),
  on(values),
  on(values, { axis: 0 }),
  on(values, { axis: -1 }),
];
const picking = (values: readonly unknown[]): Probe[] => [
  ...alongAxes(values),
  on(values, { axis: 1, keepdims: true }),
];
const reducing = (values: readonly unknown[]): Probe[] => [...picking(values), on(CUBE, { axis: [0, 2] })];
const FOLDING = ['add', 'multiply', 'minimum', 'maximum', 'logicalAnd', 'logicalOr'];
const methods = (method: string): string => FOLDING.map((ufunc) => `${ufunc}.${method}`).join(' ');

const GROUPS: [names: string, probes: Probe[]][] = [
  [`sum prod min max any all countNonzero mean median ${methods('reduce')}`, reducing(MATRIX)],
  ['var std', [...reducing(MATRIX), on(MATRIX, { ddof: 1 })]],
  ['nansum nanprod nanmin nanmax nanmean nanvar nanstd', reducing(GAPPY)],
  ['argmin argmax', picking(MATRIX)],
  ['nanargmin nanargmax', picking(GAPPY)],
  [`cumsum cumprod sort flip diff ${methods('accumulate')}`, alongAxes(MATRIX)],
  ['nancumsum nancumprod', alongAxes(GAPPY)],
  ['cumulativeSum cumulativeProd', [on(VECTOR), on(MATRIX, { axis: 1, includeInitial: true })]],
  [methods('reduceat'), [on(VECTOR, [0, 2, 5]), on(MATRIX, [0, 3], { axis: 1 })]],
  [
    `${FOLDING.join(' ')} subtract divide equal notEqual less lessEqual greater greaterEqual`,
    [onPair(MATRIX, OTHER), onPair(MATRIX, OTHER[0]), on(MATRIX, 2), (arg) => [2, arg(OTHER)]],
  ],
  ['negative abs sqrt logicalNot isnan isfinite', [on(VECTOR), on(GAPPY)]],
  ['where', [(arg) => [[true, false, false, true], arg(MATRIX), arg(OTHER)]]],
  [
    'insert',
    [(arg) => [arg(VECTOR), [4, 1], arg([8, 9])], (arg) => [arg(MATRIX), 1, arg([8, 0, 9]), { axis: 1 }]],
  ],
  ['delete take', [on(VECTOR, [4, 1]), on(MATRIX, [5, -1]), on(MATRIX, [3, 0], { axis: 1 })]],
  ['append', [onPair(MATRIX, VECTOR), onPair(MATRIX, COLUMN, { axis: 1 })]],
  [
    'concatenate',
    [onList([VECTOR, OTHER[0]]), onList([MATRIX, OTHER]), onList([MATRIX, COLUMN], { axis: -1 })],
  ],
  ['stack', [onList([VECTOR, VECTOR]), onList([MATRIX, OTHER], { axis: -1 })]],
  ['hstack vstack columnStack', [onList([MATRIX[0], OTHER[0]]), onList([MATRIX, OTHER])]],
  ['reshape', [on(MATRIX, [2, 6]), on(CUBE, [-1, 3])]],
  ['transpose', [on(MATRIX), on(CUBE, { axes: [1, 2, 0] })]],
  ['moveaxis', [on(CUBE, 0, -1)]],
  ['expandDims', [on(MATRIX, 1), on(VECTOR, [0, -1])]],
  ['squeeze', [on([COLUMN]), on([COLUMN], { axis: 0 })]],
  ['broadcastTo', [on(COLUMN, [2, 3, 4])]],
  ['ravel copy nonzero flatnonzero unique histogram zerosLike onesLike emptyLike', [on(VECTOR), on(MATRIX)]],
  ['fullLike', [on(MATRIX, 7)]],
  ['searchsorted setdiff1d', [onPair([0, 1, 1, 3, 8], VECTOR)]],
  ['bincount', [on([0, 1, 1, 4])]],
  ['array asarray fromiter', [like(VECTOR)]],
  ['zeros ones empty', [like([2, 3])]],
  ['full', [like([2, 3], 7)]],
  ['arange linspace', [like(1, 5)]],
];

export const PROBES: ReadonlyMap<string, readonly Probe[]> = new Map(
  GROUPS.flatMap(([names, probes]) => names.split(' ').map((name) => [name, probes] as const)),
);
