// How a ufunc call picks its dtypes. That is worked out once for each pair of operand types.
import type { MapOp } from '../../../types/addon.js';
import type { Scalar } from '../../../types/dtypes.js';
import { addon } from '../../addon/binary.js';
import { checkNumeric, checkOperandCast, commonDType, type Operand } from '../../args/operands.js';
import { checkCast, NO_OPTIONS, optionalDType, toCasting, type Options } from '../../args/options.js';
import { expected, typeError } from '../../base/errors.js';
import {
  BOOL,
  FLOAT32,
  FLOAT64,
  floatOf,
  INT64,
  INT8,
  isInteger,
  isTime,
  Kind,
  OBJECT,
  promoteAll,
  UINT64,
  UINT8,
  type DTypeInfo,
} from '../../view/dtypes.js';
import { dtypeOfScalar } from '../../view/elements.js';
import { View } from '../../view/view.js';
import { checkedForm } from './wrap-warning.js';

/** How a ufunc's dtypes follow from its inputs'. */
export type Family =
  | 'arithmetic'
  /** Arithmetic that bool lacks. */
  | 'signed'
  /** Arithmetic for which bool counts as int8. */
  | 'counting'
  /** Integers and bool only. */
  | 'bitwise'
  /** Integers only, and bool counts as int8. */
  | 'shift'
  /** Integers only. */
  | 'integral'
  /** uint8 from integers and bool. */
  | 'bitCount'
  /** Integers give float64. */
  | 'quotient'
  /** The smallest float dtype that holds the inputs. */
  | 'real'
  | 'comparison'
  | 'logical'
  /** Bool from floats. */
  | 'classification';

export interface UfuncPlan {
  /** What a JS scalar becomes. */
  readonly work: DTypeInfo;
  /** What the kernel takes. They differ only to compare uint64 with a signed integer. */
  readonly first: DTypeInfo;
  readonly second: DTypeInfo;
  readonly result: DTypeInfo;
  /**
   * Set where a JS number takes an integer dtype that the caller did not ask for: the addon's number for the
   * kernel that reports a wrap, with the JS number second.
   */
  readonly checkedCode: number | undefined;
  /** Whether a JS scalar that `work` cannot hold is still compared exactly. */
  readonly comparesIntegers: boolean;
  /** Times have rules of their own, and then nothing else here counts. */
  readonly isOfTimes: boolean;
}

export class Ufunc {
  /** The addon's number for `op`. */
  readonly code: number;
  /** By the type of the first operand, then the second. */
  readonly plans: ((UfuncPlan | undefined)[] | undefined)[] = [];

  constructor(
    readonly name: string,
    readonly op: MapOp,
    readonly family: Family,
    readonly args: readonly string[],
    /** Whether the kernel takes the inputs the other way round. */
    readonly swapped = false,
  ) {
    this.code = addon.mapOps[op];
  }
}

export function takesOnlyIntegers(family: Family): boolean {
  return family === 'bitwise' || family === 'shift' || family === 'integral' || family === 'bitCount';
}

/** The result's dtype, if it is the same whatever the inputs. */
function fixedResult(family: Family): DTypeInfo | undefined {
  if (family === 'bitCount') return UINT8;
  return family === 'comparison' || family === 'logical' || family === 'classification' ? BOOL : undefined;
}

function naturalWork(family: Family, operands: readonly Operand[]): DTypeInfo {
  const common = commonDType(operands);
  switch (family) {
    case 'quotient':
      return floatOf(common);
    case 'real':
    case 'classification':
      return smallestFloat(common, operands);
    case 'counting':
    case 'shift':
    case 'bitCount':
      return common === BOOL ? INT8 : common;
    case 'logical':
      return operands.every((operand) => operand instanceof View && operand.dtype === common) ? common : BOOL;
    default:
      return common;
  }
}

/** Each array has to fit it by itself: int16 and uint16 fit float32, though their common int32 does not. */
function smallestFloat(common: DTypeInfo, operands: readonly Operand[]): DTypeInfo {
  if (common.kind === Kind.Float) return common;
  const arrays = operands.filter((operand) => operand instanceof View);
  const dtypes = arrays.length === operands.length ? arrays.map(({ dtype }) => dtype) : [common];
  return promoteAll([FLOAT32, ...dtypes]);
}

function checkWork({ family, args }: Ufunc, work: DTypeInfo): DTypeInfo {
  if (work === BOOL && (family === 'signed' || family === 'counting' || family === 'shift'))
    throw typeError(expected(args[0], 'a dtype other than bool', 'bool (use notEqual or logicalNot)'));
  if ((family === 'quotient' || family === 'real') && work.kind !== Kind.Float)
    throw typeError(expected('dtype', 'float32 or float64', work.name));
  if (takesOnlyIntegers(family) && (work.kind >= Kind.Float || (family === 'integral' && work === BOOL)))
    throw typeError(expected(args[0], 'integers that share a dtype', work.name));
  return checkNumeric(work, 'dtype');
}

/** Promotion would take uint64 beside a signed integer through float64. */
export function comparedAs(a: Operand, b: Operand, work: DTypeInfo): [first: DTypeInfo, second: DTypeInfo] {
  const areIntegers = a instanceof View && b instanceof View && isInteger(a.dtype) && isInteger(b.dtype);
  if (work !== FLOAT64 || !areIntegers) return [work, work];
  return a.dtype === UINT64 ? [UINT64, INT64] : [INT64, UINT64];
}

/** The rule 'equiv' does not let a scalar take another dtype. A whole number may be int64 or float64. */
function checkScalarIs(value: Scalar, work: DTypeInfo, argument: string): void {
  if (work !== INT64 || !Number.isInteger(value)) checkCast(dtypeOfScalar(value), work, 'equiv', argument);
}

const OF_TIMES: UfuncPlan = {
  work: OBJECT,
  first: OBJECT,
  second: OBJECT,
  result: OBJECT,
  checkedCode: undefined,
  comparesIntegers: false,
  isOfTimes: true,
};

function makePlan(ufunc: Ufunc, operands: readonly Operand[], options: Options): UfuncPlan {
  const { family, args } = ufunc;
  if (family !== 'real' && operands.some((operand) => operand instanceof View && isTime(operand.dtype)))
    return OF_TIMES;
  operands.forEach((operand, i) => operand instanceof View && checkNumeric(operand.dtype, args[i]));
  const casting = toCasting(options.casting);
  const fixed = fixedResult(family);
  if (fixed) checkOnlyDType(options.dtype, fixed);
  const chosen = fixed ? undefined : optionalDType(options.dtype);
  const work = checkWork(ufunc, chosen ?? naturalWork(family, operands));
  if (family !== 'logical' && family !== 'classification' && (chosen ?? casting !== 'same_kind')) {
    operands.forEach((operand, i) => {
      if (casting === 'equiv' && !(operand instanceof View)) checkScalarIs(operand, work, args[i]);
      checkOperandCast(operand, work, casting, args[i]);
    });
  }
  const compares = family === 'comparison';
  const [first, second] = compares ? comparedAs(operands[0], operands[1], work) : [work, work];
  const takesNumber = !chosen && isInteger(work) && operands.some((operand) => typeof operand === 'number');
  const checked = takesNumber ? checkedForm(ufunc.op, 1) : undefined;
  return {
    work,
    first,
    second,
    result: fixed ?? work,
    checkedCode: checked && addon.mapOps[checked],
    comparesIntegers: compares && isInteger(work) && !operands.every((operand) => operand instanceof View),
    isOfTimes: false,
  };
}

/** All that a plan depends on. */
function typeOf(operand: Operand | undefined): number {
  if (typeof operand === 'object') return 5 + operand.dtype.index;
  if (typeof operand === 'number') return Number.isInteger(operand) ? 1 : 2;
  return operand === undefined ? 0 : typeof operand === 'bigint' ? 3 : 4;
}

export function planOf(ufunc: Ufunc, a: Operand, b: Operand | undefined, options: Options): UfuncPlan {
  if (options !== NO_OPTIONS && (options.dtype !== undefined || options.casting !== undefined))
    return makePlan(ufunc, b === undefined ? [a] : [a, b], options);
  return ((ufunc.plans[typeOf(a)] ??= [])[typeOf(b)] ??= makePlan(
    ufunc,
    b === undefined ? [a] : [a, b],
    NO_OPTIONS,
  ));
}

/** Some ufuncs take a `dtype` option, but have only the one. */
export function checkOnlyDType(value: unknown, only: DTypeInfo): void {
  const dtype = optionalDType(value) ?? only;
  if (dtype !== only) throw typeError(expected('dtype', only.name, dtype.name));
}
