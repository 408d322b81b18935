// Operations that make their own result, for functions that are built of several.

import * as engine from '../addon/engine.js';
import type { MapOp, ReduceOp } from '../../types/addon.js';
import type { Scalar } from '../../types/dtypes.js';
import { BOOL, computedAs, INT64, isTime, Kind, type DTypeInfo } from '../view/dtypes.js';
import { allAxes, broadcastShapes } from '../view/reshaping.js';
import { NAT } from '../view/times.js';
import { NO_AXES, View } from '../view/view.js';
import { allocate, scalarView } from './allocate.js';

const GIVES_BOOL = /^(equal|notEqual|less|logical|is|signbit)/;

/** The operands broadcast, and are cast to `work`. */
export function mapped(op: MapOp, work: DTypeInfo, ...operands: (View | Scalar)[]): View {
  const inputs = operands.map((operand) =>
    operand instanceof View ? operand : scalarView(operand, work, 'x'),
  );
  const shape = inputs.reduce((common, input) => broadcastShapes(common, input.shape, 'x'), NO_AXES);
  return engine.map(op, work, allocate(shape, GIVES_BOOL.test(op) ? BOOL : work), inputs);
}

/** With `axes`, those are reduced and kept as length 1; otherwise all go. */
export function folded(op: ReduceOp, work: DTypeInfo, view: View, axes?: readonly number[]): View {
  const target = allocate(
    axes ? view.shape.map((length, axis) => (axes.includes(axis) ? 1 : length)) : NO_AXES,
    work,
  );
  engine.reduce({ op, work }, target, view, axes ?? allAxes(view.shape.length));
  return target;
}

export function runningSum(view: View, work: DTypeInfo, axis = 0): View {
  const target = allocate(view.shape, work);
  engine.scan({ op: 'sum', work, skipsNan: false }, target, view, axis, false);
  return target;
}

/** Overwrites `target` where the mask is true. */
export function setWhere(target: View, mask: View, value: View | Scalar): View {
  const { dtype } = target;
  return engine.map('select', dtype, target, [
    mask,
    value instanceof View ? value : scalarView(value, dtype, 'x'),
    target,
  ]);
}

/** The same memory as another dtype of the same storage. */
export function retyped(view: View, dtype: DTypeInfo): View {
  return view.dtype === dtype
    ? view
    : new View(view.memory, dtype, view.shape, view.strides, view.offset, view.writable);
}

/** Times as int64, and anything else as it is. */
export function ticksOf(view: View): View {
  return isTime(view.dtype) ? retyped(view, INT64) : view;
}

/** Where the elements are NaN or NaT. Undefined if none is. */
export function missingIn(view: View): View | undefined {
  const { dtype } = view;
  if (view.size === 0) return undefined;
  if (isTime(dtype))
    return folded('min', INT64, ticksOf(view)).at(0) === NAT
      ? mapped('equal', INT64, ticksOf(view), NAT)
      : undefined;
  if (dtype.kind !== Kind.Float) return undefined;
  return Number.isNaN(folded('min', computedAs(dtype), view).at(0))
    ? mapped('isnan', dtype, view)
    : undefined;
}
