// Ufuncs on times. They run on ticks of a common unit, and NaT is put right afterwards.

import type { MapOp } from '../../../types/addon.js';
import { ownView } from '../../args/arrays.js';
import { checkNumeric, toOperand, toView, viewOfOperand, type Operand } from '../../args/operands.js';
import { typeError } from '../../base/errors.js';
import { allocateZeros, scalarView } from '../../memory/allocate.js';
import { asDType } from '../../memory/copying.js';
import { mapped, missingIn, retyped, setWhere, ticksOf } from '../../memory/mapping.js';
import {
  BOOL,
  FLOAT64,
  INT64,
  isTime,
  Kind,
  promoteAll,
  timeDType,
  type DTypeInfo,
  type TimeDTypeInfo,
} from '../../view/dtypes.js';
import {
  finerUnit,
  isCalendarUnit,
  isDate,
  isNatText,
  NAT,
  parseDuration,
  parseIso,
} from '../../view/times.js';
import { MAX_DIMS, type View } from '../../view/view.js';

/** A Date or text beside times is read as a time of its own unit. */
export function toTimeOperand(value: unknown, argument: string, beside: DTypeInfo): Operand {
  if (!isTime(beside)) return toOperand(value, argument);
  if (value === null) return scalarView(null, beside, argument);
  const texts = Array.isArray(value) ? (value as unknown[]).flat(MAX_DIMS) : [value];
  if (!texts.some((text) => typeof text === 'string')) return toOperand(value, argument);
  const dtypes = texts.flatMap((text) => {
    if (typeof text !== 'string' || isNatText(text))
      return isDate(text) ? [timeDType(Kind.Datetime, 'ms')] : [];
    return /^-?\d+ ?[a-z]+$/i.test(text)
      ? timeDType(Kind.Timedelta, parseDuration(text, argument)[1])
      : timeDType(Kind.Datetime, parseIso(text, argument)[1]);
  });
  return toView(value, argument, dtypes.length === 0 ? beside : promoteAll([...new Set(dtypes)]));
}

export function timeDTypeOf(value: unknown): TimeDTypeInfo | undefined {
  const dtype = ownView(value)?.dtype ?? (isDate(value) ? timeDType(Kind.Datetime, 'ms') : undefined);
  return dtype && isTime(dtype) ? dtype : undefined;
}

/** Two values, either of which may be text that stands for a time. */
export function toOperandPair(x: unknown, y: unknown, names: readonly string[]): [Operand, Operand] {
  const first = ownView(x);
  const second = ownView(y);
  if (first?.hasMemory() && second?.hasMemory()) return [first, second];
  const beside = timeDTypeOf(x) ?? timeDTypeOf(y) ?? BOOL;
  return [toTimeOperand(x, names[0], beside), toTimeOperand(y, names[1], beside)];
}

type Letter = 'D' | 'T' | 'i' | 'f';

/** By the operands' kinds (Datetime, Timedelta, integer, float), the kind of the result; b is bool. */
const COMPARED = { DD: 'b', TT: 'b', Ti: 'b', iT: 'b' };
const CHOSEN = { DD: 'D', TT: 'T', Ti: 'T', iT: 'T' };
const RESULTS: Partial<Record<MapOp, Partial<Record<string, string>>>> = {
  add: { DT: 'D', TD: 'D', TT: 'T', Di: 'D', iD: 'D', Ti: 'T', iT: 'T' },
  subtract: { DT: 'D', DD: 'T', TT: 'T', Di: 'D', Ti: 'T', iT: 'T' },
  multiply: { Ti: 'T', iT: 'T', Tf: 'T', fT: 'T' },
  divide: { Ti: 'T', Tf: 'T', TT: 'f' },
  floorDivide: { Ti: 'T', Tf: 'T', TT: 'i' },
  remainder: { TT: 'T' },
  negative: { T: 'T' },
  positive: { T: 'T' },
  abs: { T: 'T' },
  sign: { T: 'T' },
  equal: COMPARED,
  notEqual: COMPARED,
  less: COMPARED,
  lessEqual: COMPARED,
  minimum: CHOSEN,
  maximum: CHOSEN,
  fmin: CHOSEN,
  fmax: CHOSEN,
  isnan: { D: 'b', T: 'b' },
  isinf: { D: 'b', T: 'b' },
  isfinite: { D: 'b', T: 'b' },
};

function letterOf({ dtype }: View): Letter {
  if (isTime(dtype)) return dtype.kind === Kind.Datetime ? 'D' : 'T';
  return checkNumeric(dtype, 'x').kind === Kind.Float ? 'f' : 'i';
}

function onTicks(op: MapOp, letters: string, [a, b]: View[]): View {
  if (letters.includes('f') || (op === 'divide' && letters === 'TT'))
    return mapped(op === 'floorDivide' ? 'divide' : op, FLOAT64, a, b);
  if (letters === 'Ti' && (op === 'divide' || op === 'floorDivide')) {
    // As in NumPy, both go toward zero.
    const quotients = mapped(
      'floorDivide',
      INT64,
      mapped('subtract', INT64, a, mapped('fmod', INT64, a, b)),
      b,
    );
    return setWhere(quotients, mapped('equal', INT64, b, 0), NAT);
  }
  if (op === 'remainder') return setWhere(mapped(op, INT64, a, b), mapped('equal', INT64, b, 0), NAT);
  if (op === 'fmin') return mapped('add', INT64, mapped('minimum', INT64, natLast(a), natLast(b)), 1);
  if (op.startsWith('is'))
    return op === 'isinf'
      ? allocateZeros(a.shape, BOOL)
      : mapped(op === 'isnan' ? 'equal' : 'notEqual', INT64, a, NAT);
  return letters.length === 1 ? mapped(op, INT64, a) : mapped(op, INT64, a, b);
}

/** Ticks less one, which wraps NaT round to the greatest and keeps the others' order. */
export function natLast(ticks: View): View {
  return mapped('subtract', INT64, ticks, 1);
}

export function mapTimes(op: MapOp, operands: readonly Operand[]): View {
  const views = operands.map((operand) =>
    viewOfOperand(operand, typeof operand === 'number' && !Number.isInteger(operand) ? FLOAT64 : INT64, 'x'),
  );
  const letters = views.map(letterOf).join('');
  const kind = RESULTS[op]?.[letters];
  if (!kind) throw typeError(`it is not defined for ${views.map(({ dtype }) => dtype.name).join(' and ')}`);
  const units = views.flatMap(({ dtype }) => dtype.unit ?? []);
  const unit = units.reduce(finerUnit) === 'W' && units.some(isCalendarUnit) ? 'D' : units.reduce(finerUnit);
  const inputs = views.map((view) =>
    isTime(view.dtype) ? asDType(view, timeDType(view.dtype.kind, unit)) : view,
  );
  const result = onTicks(op, letters, inputs.map(ticksOf));
  const ofNat = { b: op === 'notEqual', f: NaN, i: 0 }[kind] ?? (result.dtype === FLOAT64 ? NaN : NAT);
  for (const input of /^(is|fm)/.test(op) ? [] : inputs) {
    const gaps = missingIn(input);
    if (gaps) setWhere(result, gaps, ofNat);
  }
  if (kind !== 'D' && kind !== 'T') return result;
  // Dividing by zero gives NaT.
  if (result.dtype === FLOAT64) setWhere(result, mapped('isinf', FLOAT64, result), NaN);
  const dtype = timeDType(kind === 'D' ? Kind.Datetime : Kind.Timedelta, unit);
  return result.dtype === INT64 ? retyped(result, dtype) : asDType(result, dtype);
}
