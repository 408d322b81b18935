// Elementwise functions, which broadcast their inputs.

import type { MapOp } from '../../types/addon.js';
import type { ArrayFunction } from '../../types/protocol.js';
import type { Options } from '../args/options.js';
import { applyUfunc } from '../compute/elementwise/elementwise.js';
import type { FoldOp } from '../folds/scan.js';
import { takesOnlyIntegers, Ufunc, type Family } from '../compute/elementwise/ufunc-plans.js';
import { define } from '../dispatch/define.js';
import type { Probes } from '../dispatch/definitions.js';
import { addUfuncMethods, UFUNC_OPTIONS } from './ufunc-methods.js';

const unaryProbes: Probes = ({ vector, gappy }) => [[vector], [gappy]];
const binaryProbes: Probes = ({ matrix, other, of }) => [
  [matrix, other],
  [matrix, of([2, 1, -2.5, 0.5])],
  [matrix, 2],
  [2, other],
];

function defineUfunc<Signature>(ufunc: Ufunc, fold?: FoldOp): Signature {
  const { name, args, family } = ufunc;
  const func: ArrayFunction = define(
    {
      name,
      args,
      options: UFUNC_OPTIONS,
      chains: true,
      relevant: [...args, 'out', 'where'],
      ufunc: { get: () => func, method: '__call__' },
      probes: takesOnlyIntegers(family) ? null : args.length === 1 ? unaryProbes : binaryProbes,
    },
    args.length === 1
      ? (x: unknown, options: Options) => applyUfunc(ufunc, x, undefined, options)
      : (x1: unknown, x2: unknown, options: Options) => applyUfunc(ufunc, x1, x2, options),
  );
  addUfuncMethods(func, ufunc, fold);
  return func as Signature;
}

export function defineUnary<Signature>(op: MapOp, family: Family, name: string = op): Signature {
  return defineUfunc(new Ufunc(name, op, family, ['x']));
}

export function defineBinary<Signature>(op: MapOp, family: Family, name: string = op): Signature {
  return defineUfunc(new Ufunc(name, op, family, ['x1', 'x2']));
}

/** A comparison that is `op` with its inputs the other way round. */
export function defineMirrored<Signature>(name: string, op: MapOp): Signature {
  return defineUfunc(new Ufunc(name, op, 'comparison', ['x1', 'x2'], true));
}

/** One whose `reduce`, `accumulate` and `reduceat` are folds of the addon's. */
export function defineFolding<Signature>(op: MapOp, family: Family, fold: FoldOp): Signature {
  return defineUfunc(new Ufunc(op, op, family, ['x1', 'x2']), fold);
}
