// One column of a table: what type its cells have shown it to have, and how each is read.

import type { TimeUnit } from '../../../types/dtypes.js';
import { addon } from '../../addon/binary.js';
import { describe, ValueError } from '../../base/errors.js';
import { BOOL, FLOAT64, INT64, isTime, Kind, promote, timeDType, type DTypeInfo } from '../../view/dtypes.js';
import { toElement } from '../../view/elements.js';
import { fitsInteger, holdsExactly } from '../../view/exactness.js';
import { finerUnit, isNatText, lengthOf, NAT, ticksAt } from '../../view/times.js';
import { CellRule, numberRule, type ColumnRule } from '../text/bulk.js';
import { bare, isMissing, isNumber } from '../text/cells.js';
import { CellError, type NumberReader } from '../text/numbers.js';
import type { Row } from '../text/row.js';
import type { TableSettings } from '../text/settings.js';
import { wideDTypeOf } from '../text/sink.js';

/** Bits of what a date such as 3/1/2024 shows. native/text/dates.h has the same. */
const [EITHER_ORDER, ONLY_THIS_ORDER] = [1, 2];
const MONTHLY = 2 ** 52;
const GUESSED_UNITS = ['D', 'm', 's', 'ms', 'us', 'ns'] as const;

/** A column that has had only missing values has no type yet. */
export type ColumnType = DTypeInfo | 'text' | undefined;

/** Takes off a currency, a percent sign, or the brackets of a negative amount. */
function undressed(text: string): [number: string, power: number] {
  const inner = /^\((.*)\)$/s.exec(text)?.[1];
  const rest = (inner ?? text)
    .replace(/^([+-]?) ?(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3} )\s?/u, '$1')
    .replace(/\s?(?:\p{Sc}|(?<=\s)[A-Z]{3})$/u, '');
  const share = /^(.*?)\s?%$/s.exec(rest)?.[1];
  const number = (share ?? rest).replace(/^\((.*)\)$/s, '-$1');
  return [inner === undefined ? number : `-${number}`, share === undefined ? 0 : -2];
}

export class Column {
  private orders = 0;
  private dayFirst: boolean;
  /** Whether cells that were read before would now be read otherwise. */
  isStale = false;
  readonly isGuessed: boolean;
  /** Whether it has had a whole number that float64 does not hold. */
  hasLongIntegers = false;
  /** Whether a bool column that was asked for has turned out to be spelled 0 and 1. */
  private hasDigits = false;

  constructor(
    readonly name: string,
    public type: ColumnType,
    private readonly settings: TableSettings,
  ) {
    this.isGuessed = type === undefined;
    this.dayFirst = settings.dayFirst ?? false;
  }

  /** What its cells of 64 bits are. */
  get cellDType(): DTypeInfo {
    const { type = FLOAT64 } = this;
    if (type === 'text') return INT64;
    if (!isTime(type)) return wideDTypeOf(type);
    return type.kind === Kind.Datetime ? timeDType(type.kind, finerUnit(type.unit, 'D')) : type;
  }

  get rule(): ColumnRule {
    const { type, isGuessed: guessing, settings } = this;
    if (type === 'text') return { rule: CellRule.Text };
    if (type === undefined) return { ...numberRule(FLOAT64, settings.fillValue), rule: CellRule.Missing };
    if (type.kind === Kind.Datetime)
      return {
        rule: CellRule.Date,
        guessing,
        filler: NAT,
        lowest: lengthOf(this.cellDType.unit as TimeUnit),
        highest: BigInt(this.dayFirst),
      };
    if (type.kind === Kind.Timedelta) return { ...numberRule(INT64, NAT), filler: NAT };
    const rule = numberRule(type, settings.fillValue);
    return type === BOOL && (guessing || !this.hasDigits)
      ? { ...rule, rule: CellRule.Bool }
      : { ...rule, guessing };
  }

  /** Whether its dates so far could be read either way. */
  get isInDoubt(): boolean {
    return this.type !== 'text' && this.orders === EITHER_ORDER && this.settings.dayFirst === undefined;
  }

  noteOrders(orders: number): void {
    this.orders |= orders;
  }

  /** Call at the end of the rows that decide. */
  checkOrder(): void {
    if (this.isInDoubt)
      throw new ValueError(
        `column ${describe(this.name)}: its dates may have the day or the month first; give dayFirst: true or dayFirst: false`,
      );
  }

  /** The type that holds this cell as well as those before it, with nothing lost. */
  typeWith(cell: string, numbers: NumberReader): ColumnType {
    const { type, settings } = this;
    if (type === 'text') return type;
    const text = bare(cell);
    if (
      isMissing(text, settings.missing) ||
      numbers.isListedAsMissing(text) ||
      (/^nat$/i.test(text) && type?.kind === Kind.Datetime)
    ) {
      if (type === undefined || type.kind >= Kind.Float || holdsExactly(type, settings.fillValue ?? NaN))
        return type;
      return type === INT64 ? FLOAT64 : 'text';
    }
    const own = this.typeOf(text, numbers);
    if (own === 'text' || own === type) return own;
    if (type === undefined) return own;
    if (own.kind === Kind.Datetime && type.kind === Kind.Datetime)
      return this.fitsDates(text, promote(own, type)) ? promote(own, type) : 'text';
    if (![own, type].every((each) => each === INT64 || each === FLOAT64)) return 'text';
    return own === FLOAT64 || holdsExactly(FLOAT64, BigInt(numbers.spell(text))) ? FLOAT64 : 'text';
  }

  /** What to store for a cell that is not text. Throws a CellError. */
  read(row: Row, column: number, numbers: NumberReader): number | bigint {
    const type = (this.type ?? FLOAT64) as DTypeInfo;
    const text = bare(row.value(column));
    if (isTime(type))
      return isMissing(text, this.settings.missing) || isNatText(text)
        ? NAT
        : type.kind === Kind.Datetime
          ? this.readDate(text)
          : this.readDuration(text, type);
    this.hasDigits ||= type === BOOL && /^\d/.test(text);
    if (this.isGuessed || type.kind !== Kind.Float || isMissing(text, this.settings.missing))
      return numbers.read(row, column, type);
    const [number, power] = undressed(text);
    if (number === text || !isNumber(number)) return numbers.read(row, column, type);
    const [digits, exponent = 0] = numbers.spell(number).split('e');
    return Number(`${digits}e${Number(exponent) + power}`);
  }

  private typeOf(text: string, numbers: NumberReader): DTypeInfo | 'text' {
    if (/^(true|false)$/i.test(text)) return BOOL;
    if (/^nat$/i.test(text)) return timeDType(Kind.Datetime, 'D');
    const precision = (addon.readMoment(text, 0) ?? addon.readMoment(text, 1))?.[2];
    if (precision !== undefined && precision !== MONTHLY) {
      const dtype = timeDType(
        Kind.Datetime,
        GUESSED_UNITS.find((unit) => lengthOf(unit) <= precision) ?? 'ns',
      );
      return this.fitsDates(text, dtype) ? dtype : 'text';
    }
    if (/^[+-]?0\d/.test(text) || !numbers.maySpell(text)) return 'text';
    const spelling = numbers.spell(text);
    if (/^[+-]?\d+$/.test(spelling) && !/[.,]$|^-0$/.test(text))
      return spelling.length < 22 && fitsInteger(BigInt(spelling), INT64) ? INT64 : 'text';
    // A code such as 12E999 is no number.
    const size = Math.abs(Number(spelling));
    return (size === Infinity && /\d/.test(text)) || (size === 0 && /^[^e]*[1-9]/.test(spelling))
      ? 'text'
      : FLOAT64;
  }

  private fitsDates(text: string, { unit }: DTypeInfo): boolean {
    return (
      unit !== 'ns' || Math.abs((addon.readMoment(text, 0) ?? addon.readMoment(text, 1) ?? [0])[0]) < 9.2e9
    );
  }

  private readDate(text: string): bigint {
    let moment = addon.readMoment(text, Number(this.dayFirst));
    if (!moment && (moment = addon.readMoment(text, Number(!this.dayFirst)))) {
      const [assumed, other] = this.dayFirst ? ['day', 'month'] : ['month', 'day'];
      if (this.settings.dayFirst !== undefined)
        throw new CellError(
          `does not have the ${assumed} first`,
          'give the right dayFirst, or mend the cell',
        );
      if (this.orders & ONLY_THIS_ORDER)
        throw new CellError(
          `has the ${other} first, and an earlier date has the ${assumed} first`,
          "mend one of them, as no dayFirst fits both, or read the column as 'text'",
        );
      this.dayFirst = !this.dayFirst;
      this.isStale ||= this.orders !== 0;
    }
    const dtype = this.cellDType;
    try {
      if (!moment) return toElement(text, dtype, 'a cell') as bigint;
    } catch {
      throw new CellError(
        'is not a date',
        "write it as 2024-03-01 14:05, list it in missing, or read the column as 'text'",
      );
    }
    this.orders |= moment[3];
    const ticks = ticksAt(BigInt(moment[0]) * lengthOf('s') + BigInt(moment[1]), dtype.unit as TimeUnit);
    if (ticks > NAT && ticks < -NAT) return ticks;
    throw new CellError(`does not fit ${dtype.name}`, 'choose a coarser unit', true);
  }

  private readDuration(text: string, type: DTypeInfo): bigint {
    try {
      return toElement(/^-?\d{1,19}$/.test(text) ? BigInt(text) : text, type, 'a cell') as bigint;
    } catch {
      throw new CellError(
        `is not a whole number of ${type.name}`,
        "write a count, or one with a unit such as 15m, or read the column as 'text'",
      );
    }
  }
}
