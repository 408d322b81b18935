// Adjacent columns that are read by one rule: what their cells have shown, and where their values go.

import type { Scalar, TimeUnit } from '../../../../types/dtypes.js';
import type { Rule } from '../../../../types/text.js';
import { scalarView } from '../../../memory/allocate.js';
import { copyInto } from '../../../memory/copying.js';
import { ticksOf } from '../../../memory/mapping.js';
import {
  BOOL,
  FLOAT64,
  INT32,
  INT64,
  isTime,
  Kind,
  timeDType,
  type DTypeInfo,
} from '../../../view/dtypes.js';
import { holdsExactly } from '../../../view/exactness.js';
import { finerUnit, isCalendarUnit, lengthOf, NAT } from '../../../view/times.js';
import { contentOf, type FoundColumn } from '../../columns/found.js';
import { Conversion, DATES, NUMBERS, Trait } from '../native.js';
import type { ColumnSpec, ColumnType, TableSettings } from '../settings.js';
import { contentIn, hasOnlyCodes, ONLY_TEXT, refusedBy, typeOf, type TypeRules } from './column-types.js';
import type { Output } from './output.js';

function fillerOf(dtype: DTypeInfo, fillValue: Scalar = NaN): Pick<Rule, 'canFill' | 'filler'> {
  if (isTime(dtype)) return { canFill: true, filler: NAT };
  if (!holdsExactly(dtype, fillValue)) return {};
  return {
    canFill: true,
    filler:
      dtype.kind === Kind.Float
        ? new BigInt64Array(Float64Array.of(Number(fillValue)).buffer)[0]
        : BigInt(fillValue),
  };
}

function conversionTo(dtype: DTypeInfo): number {
  if (isTime(dtype)) return dtype.kind === Kind.Datetime ? Conversion.Date : Conversion.Duration;
  return dtype === BOOL ? Conversion.Bool : dtype.kind === Kind.Float ? Conversion.Float : Conversion.Integer;
}

export class Column implements TypeRules {
  type: ColumnType;
  traits = 0;
  readonly isGuessed: boolean;
  readonly fillValue: Scalar | undefined;
  /** It is only checked, and the user does not get it. */
  isHidden = false;
  /** It was first met when rows had already been given out. */
  isLate = false;
  takesMonths = false;
  takesPrintedFloats = false;
  /** Whether rows from before it had a type were filled in, and not converted. */
  hasFilledGaps = false;
  /** What the user said of the order of day and month, and the order that is in use. */
  readonly givenDayFirst: boolean | undefined;
  dayFirst: boolean;
  /** The output, and the first place in its rows. There is none while values are not kept. */
  output: Output | undefined;
  offset = 0;
  /** Of each column's numbers so far. */
  sums: Float64Array | undefined;
  /** Whether the text has to be read again, since earlier cells would now be read otherwise. */
  isStale = false;
  /** An error that waits, since later cells may remove its cause. Meanwhile they are only looked at. */
  doubt: { readonly error: Error; readonly isAboutMark: boolean } | undefined;

  constructor(
    public place: number,
    readonly count: number,
    readonly spec: ColumnSpec,
    private readonly settings: TableSettings,
    readonly name = '',
  ) {
    this.type = spec.type;
    this.isGuessed = spec.type === undefined;
    this.fillValue = settings.fillValue;
    this.givenDayFirst = spec.dayFirst ?? settings.dayFirst;
    this.dayFirst = this.givenDayFirst ?? false;
  }

  get holdsDates(): boolean {
    return typeof this.type === 'object' && this.type.kind === Kind.Datetime;
  }

  /** The zone of its times that have no offset. A whole day is the same day in any. */
  get timeZone(): string | undefined {
    return this.holdsDates && finerUnit((this.type as DTypeInfo).unit as TimeUnit, 'D') !== 'D'
      ? this.spec.timeZone
      : undefined;
  }

  /** What the addon writes. */
  get storedAs(): DTypeInfo {
    const { type = FLOAT64 } = this;
    if (type === 'text') return INT32;
    return this.timeZone === undefined
      ? type
      : timeDType(Kind.Datetime, finerUnit(type.unit as TimeUnit, 's'));
  }

  /** The traits of dates that have their day and month only in the order in use, and only in the other. */
  get orders(): [own: number, other: number] {
    return this.dayFirst ? [Trait.DayFirst, Trait.MonthFirst] : [Trait.MonthFirst, Trait.DayFirst];
  }

  /** Whether its dates so far could all be read either way. */
  get hasOpenOrder(): boolean {
    const shown = this.traits & (Trait.EitherOrder | Trait.DayFirst | Trait.MonthFirst);
    return this.holdsDates && this.givenDayFirst === undefined && shown === Trait.EitherOrder;
  }

  get found(): FoundColumn {
    const { name, type, traits, holdsDates, dayFirst } = this;
    const showsOrder = holdsDates && (traits & (Trait.DayFirst | Trait.MonthFirst)) !== 0;
    const hasOrder = showsOrder || (holdsDates && (traits & Trait.EitherOrder) !== 0);
    return {
      name,
      spec: {
        ...this.spec,
        type,
        dayFirst: hasOrder && this.spec.format === undefined ? dayFirst : undefined,
      },
      content: this.isGuessed ? contentIn(traits) : contentOf(type),
      isTyped: false,
      isLong: type === INT64 && (traits & Trait.Long) !== 0,
      showsOrder,
      isMixed: (traits & Trait.Word) !== 0 && (traits & (NUMBERS | DATES)) !== 0,
    };
  }

  /** The type that its cells call for. At the end, values that all look like codes are text. */
  typeShown(isAtEnd = false): ColumnType {
    if (!this.isGuessed || this.type === 'text') return this.type;
    return isAtEnd && hasOnlyCodes(this.traits) ? 'text' : typeOf(this.traits, this);
  }

  /** Whether the values that have been read need only a cast to be of this type. */
  castsTo(type: ColumnType): boolean {
    if (type === FLOAT64) return this.type === undefined || this.type === INT64;
    return this.holdsDates && typeof type === 'object' && type.kind === Kind.Datetime;
  }

  /** Writes the first rows of its output. */
  fillGaps(rows: number): void {
    if (!this.output || rows === 0) return;
    const target = ticksOf(this.output.rows(0, rows));
    this.hasFilledGaps = this.type === 'text';
    const gap = this.hasFilledGaps ? -1 : isTime(this.storedAs) ? NAT : (this.fillValue ?? NaN);
    copyInto(target, scalarView(gap, target.dtype, 'fillValue'));
  }

  get rule(): Rule {
    const { place: column, count, storedAs: dtype } = this;
    if (this.type === 'text')
      return {
        conversion: this.output ? Conversion.Text : Conversion.Kinds,
        column,
        count,
        dtype: dtype.code,
      };
    if (this.doubt)
      return {
        conversion: Conversion.Survey,
        column,
        count,
        refused: this.isGuessed ? ONLY_TEXT : Trait.Quoted,
      };
    const rule = {
      conversion: conversionTo(dtype),
      column,
      count,
      dtype: isTime(dtype) ? INT64.code : dtype.code,
      refused: this.isGuessed ? refusedBy(this.traits, this) | (this.holdsDates ? this.orders[1] : 0) : 0,
      takesAmounts: this.settings.expectsNames === true && !this.isGuessed && dtype.kind === Kind.Float,
      ...fillerOf(dtype, this.fillValue),
    };
    if (!isTime(dtype)) return rule;
    return {
      ...rule,
      tick: Number(lengthOf(dtype.unit)),
      countsMonths: isCalendarUnit(dtype.unit),
      dayFirst: this.dayFirst,
      format: this.spec.plainFormat,
    };
  }
}
