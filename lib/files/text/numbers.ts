// Cells to elements, under the one decimal mark that a table has.

import { BOOL, Kind, type DTypeInfo } from '../../view/dtypes.js';
import { fitsInteger, holdsExactly } from '../../view/exactness.js';
import { bare, isMissing, isNumber, readWith, type Mark } from './cells.js';
import { NO_MARK, readShort } from './decimals.js';
import type { Row } from './row.js';
import type { TableSettings } from './settings.js';

/** Why a cell cannot be read. The table's reader adds where it is. */
export class CellError extends Error {
  constructor(
    readonly fault: string,
    readonly remedy: string,
    readonly overflows = false,
  ) {
    super(fault);
  }
}

const PLAIN = {
  '.': /^ *[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)? *$/,
  ',': /^ *[+-]?\d+(?:,\d*)?(?:[eE][+-]?\d+)? *$/,
};

function otherThan(mark: Mark): Mark {
  return mark === '.' ? ',' : '.';
}

/** The one mark under which the text is a number, if there is just one. */
function markShownBy(text: string): Mark | undefined {
  const [dot, comma] = [readWith(text, '.'), readWith(text, ',')];
  if ((dot === undefined) === (comma === undefined)) return undefined;
  return dot === undefined ? ',' : '.';
}

function toInteger(spelling: string, dtype: DTypeInfo): number | bigint {
  const tooLarge = (): CellError => new CellError(`does not fit ${dtype.name}`, 'choose a wider dtype', true);
  const parts: (string | undefined)[] | null = /^([+-]?)(\d*)(?:\.(\d+))?(?:e(.+))?$/.exec(spelling);
  if (!parts || Math.abs(Number(spelling)) > 2 ** 65) throw tooLarge();
  const [, sign, whole = '', fraction = '', exponent = '0'] = parts;
  const shift = Number(exponent) - fraction.length;
  const digits = (whole + fraction).replace(/^0+/, '');
  if (shift < 0 && /[^0]/.test(digits.slice(shift)))
    throw new CellError('is not a whole number', 'choose a float dtype');
  // A spreadsheet shows 1234567890123 as 1.23457E+12, and saves what it shows.
  if (shift > 0 && fraction !== '' && digits.length + shift > 11)
    throw new CellError('has lost its last digits', 'save the column in full, or choose a float dtype');
  const size = digits === '' ? 0n : BigInt(shift < 0 ? digits.slice(0, shift) : digits + '0'.repeat(shift));
  const value = sign === '-' ? -size : size;
  if (!fitsInteger(value, dtype)) throw tooLarge();
  return dtype.big ? value : Number(value);
}

/** The same for all spellings of one number: its digits, without the zeros at either end. */
function significantDigits(spelling: string): string {
  return spelling.replace(/e.*|\D/g, '').replace(/^0+|(?<!0)0+$/g, '');
}

/** The entries of `missing` that are numbers under a mark, by their values. */
function missingNumbers(missing: ReadonlySet<string>, mark: Mark): Map<number, string> {
  const spellings = [...missing]
    .filter((text) => /\d/.test(text))
    .flatMap((text) => readWith(bare(text), mark) ?? readWith(bare(text), otherThan(mark)) ?? []);
  return new Map(spellings.map((spelling) => [Number(spelling), spelling]));
}

export class NumberReader {
  mark: Mark | undefined;
  /** Whether the other mark is known to group thousands. */
  private groups: boolean;
  private readonly missingByMark: Record<Mark, Map<number, string>>;

  /** `dotIsUsual` is false where 1.234 may well be a thousand and more: between semicolons. */
  constructor(
    private readonly settings: TableSettings,
    private readonly dotIsUsual: boolean,
  ) {
    this.mark = settings.decimal;
    this.groups = settings.decimal !== undefined;
    this.missingByMark = {
      '.': missingNumbers(settings.missing, '.'),
      ',': missingNumbers(settings.missing, ','),
    };
  }

  /** Takes the mark from these cells if it is not known yet. Those that disagree will be errors. */
  learnFrom(cells: readonly string[]): void {
    const texts = cells.map(bare);
    const marks = texts.map(markShownBy);
    const [dots, commas] = ['.', ','].map((mark) => marks.filter((shown) => shown === mark).length);
    if (dots + commas === 0) return;
    const mark = (this.mark ??= commas > dots ? ',' : '.');
    this.groups ||= texts.some((text, i) => marks[i] === mark && text.includes(otherThan(mark)));
  }

  /** The numbers that `missing` lists. */
  missingValues(): Float64Array {
    return Float64Array.from(this.missingByMark[this.mark ?? '.'].keys());
  }

  isListedAsMissing(text: string): boolean {
    return (
      this.settings.missing.size > 0 &&
      this.missingByMark[this.mark ?? '.'].has(Number(readWith(text, this.mark ?? '.')))
    );
  }

  /** Whether it is a number under the table's mark, or under either if that is not known. */
  maySpell(text: string): boolean {
    return this.mark === undefined ? isNumber(text) : readWith(text, this.mark) !== undefined;
  }

  /** What to store for a cell. Throws a CellError. */
  read(row: Row, column: number, dtype: DTypeInfo): number | bigint {
    const { missing } = this.settings;
    const { mark } = this;
    const { codes } = row.text;
    const [start, end] = [row.bounds[2 * column], row.bounds[2 * column + 1]];
    const isFloat = dtype.kind === Kind.Float;
    const markCode = mark === undefined || !isFloat ? NO_MARK : mark.charCodeAt(0);
    const value = readShort(codes, start, end, markCode);
    if (missing.size > 0 && (Number.isNaN(value) || this.missingByMark[mark ?? '.'].has(value)))
      return this.readAny(row.value(column), dtype);
    if (!isFloat) {
      if (!fitsInteger(value, dtype)) return this.readAny(row.value(column), dtype);
      return dtype.big ? BigInt(value) : value;
    }
    if (!Number.isNaN(value)) return value;
    const cell = row.value(column);
    if (mark === undefined || !PLAIN[mark].test(cell)) return this.readAny(cell, dtype);
    return Number(mark === '.' ? cell : cell.replace(',', '.'));
  }

  private readAny(cell: string, dtype: DTypeInfo): number | bigint {
    const { missing } = this.settings;
    const text = bare(cell);
    if (isMissing(text, missing)) return this.fill(dtype);
    const spelling = this.spell(text);
    if (missing.size > 0 && /\d/.test(text) && this.isMissingNumber(spelling, dtype)) return this.fill(dtype);
    if (dtype === BOOL) return Number(spelling) === 0 ? 0 : 1;
    return dtype.kind === Kind.Float ? Number(spelling) : toInteger(spelling, dtype);
  }

  /** Two 64-bit integers may be one double. */
  private isMissingNumber(spelling: string, dtype: DTypeInfo): boolean {
    const listed = this.missingByMark[this.mark ?? '.'].get(Number(spelling));
    if (listed === undefined) return false;
    return !dtype.big || significantDigits(listed) === significantDigits(spelling);
  }

  private fill(dtype: DTypeInfo): number | bigint {
    const { fillValue } = this.settings;
    if (holdsExactly(dtype, fillValue ?? NaN))
      return typeof fillValue === 'bigint' && dtype.big ? fillValue : Number(fillValue ?? NaN);
    throw new CellError(
      `is a missing value, and ${dtype.name} has no ${String(fillValue ?? NaN)}`,
      fillValue === undefined
        ? 'give fillValue, or a float dtype'
        : 'give a fillValue that it holds, or a wider dtype',
    );
  }

  /** The number as JavaScript spells it. Throws a CellError. */
  spell(text: string): string {
    const [dot, comma] = [readWith(text, '.'), readWith(text, ',')];
    if (dot !== undefined && dot === comma) return dot;
    const shown = markShownBy(text);
    const mark = (this.mark ??=
      shown ?? (dot !== undefined && this.dotIsUsual && text.includes('.') ? '.' : undefined));
    const spelling = mark === '.' ? dot : comma;
    if (!isNumber(text)) {
      throw new CellError(
        'is not a number',
        text.includes('\ufffd')
          ? "give the file's encoding"
          : this.settings.expectsNames
            ? "list it in missing, read its column as 'text', or leave its row out with skiprows or skipFooter"
            : 'leave its column out with usecols or numericOnly, its row with skiprows or skipFooter, or list it in missing',
      );
    }
    if (spelling === undefined && mark !== undefined)
      throw new CellError(
        `is not a number where the decimal mark is '${mark}'`,
        'mend the cell, or give the right mark as decimal',
      );
    if (mark !== undefined && spelling !== undefined && (shown || this.groups || text.includes(mark)))
      return spelling;
    throw new CellError(`may be ${dot ?? ''} or ${comma ?? ''}`, "give decimal: '.' or decimal: ','");
  }
}
