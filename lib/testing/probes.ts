// The calls that the conformance kit makes, from each function's definition.

import { isPlainObject } from '../args/options.js';
import { builtIns, type Samples } from '../dispatch/definitions.js';

type MakeArray = (values: readonly unknown[]) => unknown;

/** Builds the positional arguments and the options of one call. `arg` turns a list into the type under test. */
export type Probe = (arg: MakeArray) => unknown[];

class Sample {
  constructor(readonly values: readonly unknown[]) {}
}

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

const of = (values: readonly unknown[]): Sample => new Sample(values);
const SAMPLES: Samples = {
  vector: of([3, 0, -1.5, 4, 0, 2.5]),
  matrix: of(MATRIX),
  other: of(OTHER),
  gappy: of(GAPPY),
  cube: of([MATRIX, OTHER]),
  column: of([[1], [0], [2]]),
  of,
};

function withArrays(value: unknown, arg: MakeArray): unknown {
  if (value instanceof Sample) return arg(value.values);
  if (Array.isArray(value)) return value.map((item) => withArrays(item, arg));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, withArrays(item, arg)]));
}

function toProbe(args: unknown[]): Probe {
  return (arg) => withArrays(args, arg) as unknown[];
}

export const PROBES: ReadonlyMap<string, readonly Probe[]> = new Map(
  [...builtIns()].flatMap(([name, { definition }]) =>
    definition.probes ? [[name, definition.probes(SAMPLES).map(toProbe)]] : [],
  ),
);
