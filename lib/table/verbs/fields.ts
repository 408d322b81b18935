// Gathers one field of many objects into a column.

import type { Scalar } from '../../../types/dtypes.js';
import { attribute, describe, expected, OverflowError, typeError, ValueError } from '../../base/errors.js';
import { lazyKey, type Key } from '../../compute/keys/key.js';
import { keyOfNumberedTexts } from '../../compute/keys/text-keys.js';
import { StringNumbers } from '../../compute/keys/to-key.js';
import { asColumn } from '../../files/columns/casting.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { asDType } from '../../memory/copying.js';
import {
  BOOL,
  FLOAT64,
  INT32,
  INT64,
  isTime,
  Kind,
  timeDType,
  type DTypeInfo,
  type TimeDTypeInfo,
} from '../../view/dtypes.js';
import { isScalar, toElement } from '../../view/elements.js';
import { holdsExactly } from '../../view/exactness.js';
import { isDate, readDatetime } from '../../view/times.js';
import type { View } from '../../view/view.js';
import type { ColumnType } from '../batch.js';
import { named, type Values } from './columns.js';

const MILLISECONDS = timeDType(Kind.Datetime, 'ms');
const DECIMAL = /^[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|Infinity|NaN)$/i;
const WHOLE = /^([+-]?\d{1,40})(?:\.0*)?$/;
/** Its first two characters rule out the blanks and the other bases that JS reads as numbers. */
const DECIMAL_STRING = [
  "typeof value === 'string' && value.charCodeAt(0) > 44 && value.charCodeAt(0) < 58 && !(value.charCodeAt(1) > 57) && (number = +value) === number",
  'number',
] as const;
const OTHER_WHOLES = [
  ['Number.isSafeInteger(value)', 'BigInt(value)'],
  [String.raw`typeof value === 'string' && /^-?\d{1,18}$/.test(value)`, 'BigInt(value)'],
] as const;
const USUAL_ISO =
  /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-[0-3]\d(?:[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z?)?$/;

/** Undefined for any other spelling, or a day that its month lacks. */
function millisecondsOf(text: string): number | undefined {
  if (!USUAL_ISO.test(text)) return undefined;
  const two = (at: number): number => 10 * text.charCodeAt(at) + text.charCodeAt(at + 1) - 11 * 48;
  const [year, month, day] = [100 * two(0) + two(2), two(5) - 1, two(8)];
  const midnight = Date.UTC(year, month, day);
  if (day === 0 || (day > 28 && midnight >= Date.UTC(year, month + 1))) return undefined;
  if (text.length === 10) return midnight;
  const fraction = text.length > 20 ? 10 * two(20) + text.charCodeAt(22) - 48 : 0;
  return midnight + 1000 * (3600 * two(11) + 60 * two(14) + two(17)) + fraction;
}

/** Thrown by a field whose type was a guess, for a number beside bigints or the other way round. */
export class MixedNumbers extends Error {
  constructor(readonly field: Field) {
    super();
  }
}

export function typeOfValue(value: unknown): ColumnType | undefined {
  if (typeof value === 'string') return 'text';
  if (typeof value === 'number') return FLOAT64;
  if (typeof value === 'bigint') return INT64;
  if (typeof value === 'boolean') return BOOL;
  return isDate(value) ? MILLISECONDS : undefined;
}

/** Drivers give decimals and long integers as strings. */
function numberOf(value: unknown, dtype: DTypeInfo): Scalar | undefined {
  if (typeof value !== 'string') return isScalar(value) ? value : undefined;
  if (dtype === BOOL && /^(?:true|false)$/i.test(value)) return value.length === 4;
  if (dtype.kind === Kind.Float) return DECIMAL.test(value.trim()) ? Number(value) : undefined;
  const digits = WHOLE.exec(value.trim())?.[1];
  return digits === undefined ? undefined : BigInt(digits);
}

/** Sorting many texts takes longer than gathering them, and a column such as an id is often never looked at. */
function keyOfStrings(codes: View, texts: readonly (string | null)[]): Key {
  const make = (): Key => keyOfNumberedTexts(codes, texts);
  return texts.length > 1024 ? lazyKey(codes.size, make) : make();
}

export class Field {
  /** Dates are gathered as float64 milliseconds, where that loses nothing. */
  private readonly values: View;
  private gaps: View | undefined;
  readonly data: Record<number, unknown>;
  readonly strings = new StringNumbers();

  constructor(
    readonly name: string,
    readonly type: ColumnType,
    /** Otherwise its first value has shown its type, and no other is converted. */
    readonly isDeclared: boolean,
    private readonly rows: number,
  ) {
    const isLong = type !== 'text' && type.big && (type.kind !== Kind.Datetime || /[un]s/.test(type.name));
    this.values = allocate([rows], type === 'text' ? INT32 : isLong || type === BOOL ? type : FLOAT64);
    this.data = this.values.data;
  }

  /** Source text: tests of `value`, each with what `put` would then store. `strings` names this field's. */
  shortcuts(strings: string): (readonly [test: string, stored: string])[] {
    const { type, isDeclared } = this;
    if (type === 'text')
      return [["typeof value === 'string'", `${strings}.known.get(value) ?? ${strings}.numberOf(value)`]];
    if (type === BOOL) return [["typeof value === 'boolean'", 'value ? 1 : 0']];
    if (type.kind === Kind.Float)
      return [
        ["typeof value === 'number'", 'value'],
        ['value === null', 'NaN'],
        ...(isDeclared ? [DECIMAL_STRING] : []),
      ];
    if (type === INT64)
      return [
        ["typeof value === 'bigint' && BigInt.asIntN(64, value) === value", 'value'],
        ...(isDeclared ? OTHER_WHOLES : []),
      ];
    if (this.values.dtype !== FLOAT64) return [];
    if (isTime(type)) return [['value instanceof Date', 'Date.prototype.getTime.call(value)']];
    return [[`Number.isInteger(value) && value >= ${type.lowest} && value < ${type.limit}`, 'value']];
  }

  put(value: unknown, row: number): void {
    const { type } = this;
    const isGap = value === null || value === undefined || Number.isNaN(value);
    if (!isGap && !this.isDeclared) this.checkType(value, row);
    try {
      if (type === 'text') this.data[row] = this.codeOf(isGap ? null : value);
      else if (isTime(type)) this.data[row] = this.timeOf(isGap ? null : value, type);
      else if (!isGap) this.data[row] = this.storedNumber(value, type);
      else if (type.kind === Kind.Float) this.data[row] = NaN;
      else {
        (this.gaps ??= allocateZeros([this.rows], BOOL)).put(row, 1);
        this.data[row] = type.big ? 0n : 0;
      }
    } catch (error) {
      throw attribute(error, `row ${row}, ${named(this.name)}`);
    }
  }

  finish(fillValue: Scalar | undefined): Values {
    const { type, values } = this;
    if (type === 'text') return keyOfStrings(values, this.strings.texts);
    if (isTime(type)) return asDType(values.dtype === FLOAT64 ? asDType(values, MILLISECONDS) : values, type);
    return asColumn(values, this.gaps, this.isDeclared ? type : undefined, this.name, fillValue);
  }

  private checkType(value: unknown, row: number): void {
    const [own, { type }] = [typeOfValue(value), this];
    if (own === type) return;
    if ([own, type].every((each) => each === FLOAT64 || each === INT64)) throw new MixedNumbers(this);
    const place = `row ${row}, ${named(this.name)}`;
    if (!own)
      throw typeError(
        `${expected(place, 'a number, bigint, boolean, string, Date or null', describe(value))}; choose other fields with columns`,
      );
    throw typeError(
      `${expected(place, `${type === 'text' ? type : type.name}, as in earlier rows`, describe(value))}; give its type in columns`,
    );
  }

  private codeOf(value: unknown): number {
    const text = isScalar(value) ? String(value) : isDate(value) ? Date.prototype.toJSON.call(value) : value;
    if (text !== null && typeof text !== 'string')
      throw typeError(expected('value', 'text', describe(value)));
    return this.strings.known.get(text) ?? this.strings.numberOf(text);
  }

  private timeOf(value: unknown, dtype: TimeDTypeInfo): unknown {
    if (this.values.dtype !== FLOAT64) return toElement(value, dtype, 'value');
    if (isDate(value)) return Date.prototype.getTime.call(value);
    const usual = typeof value === 'string' ? millisecondsOf(value) : undefined;
    if (usual !== undefined) return usual;
    // A number counts the column's own unit.
    const ticks = toElement(value, dtype, 'value') as bigint;
    return readDatetime(ticks, dtype.unit)?.valueOf() ?? NaN;
  }

  private storedNumber(value: unknown, dtype: DTypeInfo): unknown {
    const number = numberOf(value, dtype);
    const refusal = (): string => expected('value', `one that ${dtype.name} holds`, describe(value));
    if (number === undefined)
      throw typeof value === 'string' ? new ValueError(refusal()) : typeError(refusal());
    if (dtype.kind === Kind.Float) return Number(number);
    if (holdsExactly(dtype, number)) return dtype.big ? BigInt(number) : Number(number);
    throw Number.isInteger(Number(number))
      ? new OverflowError(`${refusal()}; give another type in columns`)
      : new ValueError(refusal());
  }
}
