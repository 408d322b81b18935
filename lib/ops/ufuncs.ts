import type { MapOp } from '../../types/addon.js';
import type { ArrayInput, CommonDType, NoOptions } from '../../types/arrays.js';
import type { BinaryUfunc, Mapped, UfuncMethods, UnaryUfunc } from '../../types/functions.js';
import type { CumsumOptions, SumOptions } from '../../types/options.js';
import type { ArrayFunction } from '../../types/protocol.js';
import type { Gives, Heavy, OnlySignal, Timing } from '../../types/timing.js';
import type { Options } from '../args/options.js';
import { define } from '../dispatch/define.js';
import { applyUfunc, select, type Family, type Ufunc } from './elementwise.js';
import type { FoldOp } from './scans.js';
import { addMethods } from './ufunc-methods.js';

const OPTIONS = ['dtype', 'out', 'where', 'casting'];

function defineUfunc<Signature>(name: string, ufunc: Ufunc): Signature {
  const { args } = ufunc;
  const func: ArrayFunction = define(
    {
      name,
      args,
      options: OPTIONS,
      relevant: [...args, 'out', 'where'],
      ufunc: { get: () => func, method: '__call__' },
    },
    args.length === 1
      ? (x: unknown, options: Options) => applyUfunc(ufunc, [x], options)
      : (x1: unknown, x2: unknown, options: Options) => applyUfunc(ufunc, [x1, x2], options),
  );
  return func as Signature;
}

function unary<Signature>(op: MapOp, family: Family): Signature {
  return defineUfunc(op, { op, family, args: ['x'] });
}

function binary<Signature>(op: MapOp, family: Family): Signature {
  return defineUfunc(op, { op, family, args: ['x1', 'x2'] });
}

function mirrored<Signature>(name: string, op: MapOp): Signature {
  return defineUfunc(name, { op, family: 'comparison', args: ['x1', 'x2'], swapped: true });
}

function folding<Signature>(op: MapOp, family: Family, fold: FoldOp): Signature {
  return addMethods(binary(op, family), fold) as Signature;
}

export const add: BinaryUfunc<'add', 'same'> & UfuncMethods<'add', 'sum', SumOptions, CumsumOptions> =
  folding('add', 'arithmetic', 'sum');
export const multiply: BinaryUfunc<'multiply', 'same'> & UfuncMethods<'multiply', 'sum'> = folding(
  'multiply',
  'arithmetic',
  'prod',
);
/** The lesser of each pair, or NaN if either is. */
export const minimum: BinaryUfunc<'minimum', 'same'> & UfuncMethods<'minimum', 'same'> = folding(
  'minimum',
  'arithmetic',
  'min',
);
/** The greater of each pair, or NaN if either is. */
export const maximum: BinaryUfunc<'maximum', 'same'> & UfuncMethods<'maximum', 'same'> = folding(
  'maximum',
  'arithmetic',
  'max',
);
export const logicalAnd: BinaryUfunc<'logicalAnd', 'bool'> & UfuncMethods<'logicalAnd', 'bool'> = folding(
  'logicalAnd',
  'logical',
  'all',
);
export const logicalOr: BinaryUfunc<'logicalOr', 'bool'> & UfuncMethods<'logicalOr', 'bool'> = folding(
  'logicalOr',
  'logical',
  'any',
);

export const subtract: BinaryUfunc<'subtract', 'same'> = binary('subtract', 'signed');
/** True division: integers give float64. */
export const divide: BinaryUfunc<'divide', 'mean'> = binary('divide', 'quotient');
export const equal: BinaryUfunc<'equal', 'bool'> = binary('equal', 'comparison');
export const notEqual: BinaryUfunc<'notEqual', 'bool'> = binary('notEqual', 'comparison');
export const less: BinaryUfunc<'less', 'bool'> = binary('less', 'comparison');
export const lessEqual: BinaryUfunc<'lessEqual', 'bool'> = binary('lessEqual', 'comparison');
export const greater: BinaryUfunc<'greater', 'bool'> = mirrored('greater', 'less');
export const greaterEqual: BinaryUfunc<'greaterEqual', 'bool'> = mirrored('greaterEqual', 'lessEqual');

export const negative: UnaryUfunc<'negative', 'same'> = unary('negative', 'signed');
export const abs: UnaryUfunc<'abs', 'same'> = unary('abs', 'arithmetic');
export const sqrt: UnaryUfunc<'sqrt', 'sqrt'> = unary('sqrt', 'root');
export const logicalNot: UnaryUfunc<'logicalNot', 'bool'> = unary('logicalNot', 'logical');
export const isnan: UnaryUfunc<'isnan', 'bool'> = unary('isnan', 'classification');
export const isfinite: UnaryUfunc<'isfinite', 'bool'> = unary('isfinite', 'classification');

type WhereCall<T extends Timing> = <C extends ArrayInput, X extends ArrayInput, Y extends ArrayInput>(
  condition: C,
  x: X,
  y: Y,
  ...options: OnlySignal<T>
) => Gives<T, Mapped<CommonDType<X, Y>, C | X | Y, NoOptions>>;

/** `x` where the condition holds and `y` elsewhere, all three broadcast together. */
export const where: Heavy<'where', WhereCall<'now'>, WhereCall<'later'>> = define(
  { name: 'where', args: ['condition', 'x', 'y'], relevant: ['condition', 'x', 'y'] },
  select,
);
