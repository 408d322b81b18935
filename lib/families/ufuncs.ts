// Elementwise functions, which broadcast their inputs.

import type { MapOp } from '../../types/addon.js';
import type { ArrayFunction } from '../../types/protocol.js';
import type { Options } from '../args/options.js';
import { applyUfunc, type Family, type Ufunc } from '../compute/elementwise.js';
import type { FoldOp } from '../compute/scan.js';
import { define } from '../dispatch/define.js';
import type { Probes } from '../dispatch/definitions.js';
import { addMethods } from './ufunc-methods.js';

const OPTIONS = ['dtype', 'out', 'where', 'casting'];

const unaryProbes: Probes = ({ vector, gappy }) => [[vector], [gappy]];
const binaryProbes: Probes = ({ matrix, other, of }) => [
  [matrix, other],
  [matrix, of([2, 1, -2.5, 0.5])],
  [matrix, 2],
  [2, other],
];

function defineUfunc<Signature>(name: string, ufunc: Ufunc): Signature {
  const { args } = ufunc;
  const func: ArrayFunction = define(
    {
      name,
      args,
      options: OPTIONS,
      relevant: [...args, 'out', 'where'],
      ufunc: { get: () => func, method: '__call__' },
      probes: args.length === 1 ? unaryProbes : binaryProbes,
    },
    args.length === 1
      ? (x: unknown, options: Options) => applyUfunc(ufunc, [x], options)
      : (x1: unknown, x2: unknown, options: Options) => applyUfunc(ufunc, [x1, x2], options),
  );
  return func as Signature;
}

export function defineUnary<Signature>(op: MapOp, family: Family): Signature {
  return defineUfunc(op, { op, family, args: ['x'] });
}

export function defineBinary<Signature>(op: MapOp, family: Family): Signature {
  return defineUfunc(op, { op, family, args: ['x1', 'x2'] });
}

/** A comparison that is `op` with its inputs the other way round. */
export function defineMirrored<Signature>(name: string, op: MapOp): Signature {
  return defineUfunc(name, { op, family: 'comparison', args: ['x1', 'x2'], swapped: true });
}

/** One that has `reduce`, `accumulate` and `reduceat`. */
export function defineFolding<Signature>(op: MapOp, family: Family, fold: FoldOp): Signature {
  return addMethods(defineBinary(op, family), fold) as Signature;
}
