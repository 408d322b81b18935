// The addon's reader, which takes all the rows that are plain. native/text/table.h says which those are.

import type { Scalar, TypedArray } from '../../../types/dtypes.js';
import { addon } from '../../addon/binary.js';
import { begin, put, putArray, sendWith } from '../../addon/message.js';
import { FLOAT64, INT64, Kind, UINT8, type DTypeInfo } from '../../view/dtypes.js';
import { holdsExactly } from '../../view/exactness.js';
import { viewOfStorage, type View } from '../../view/view.js';
import { MISSING } from './cells.js';
import type { Plan } from './plan.js';
import type { TableSettings } from './settings.js';

export enum CellRule {
  Skip,
  Blank,
  NoAmount,
  Missing,
  Float,
  Integer,
  Bool,
  Date,
  Text,
}

export interface ColumnRule {
  readonly rule: CellRule;
  readonly guessing?: boolean;
  /** The bits that a missing value becomes, if it may be missing. */
  readonly filler?: bigint | undefined;
  readonly lowest?: bigint;
  readonly highest?: bigint;
}

const FIELDS = 8;
const NO_MARK_CODE = 256;
const MOST_BULK_COLUMNS = 2 ** 20;

export function randomSeed(): number {
  return Math.floor(Math.random() * 2 ** 53);
}

/** The rule for numbers that are stored as `dtype`. */
export function numberRule(dtype: DTypeInfo, fillValue: Scalar | undefined): ColumnRule {
  const canFill = holdsExactly(dtype, fillValue ?? NaN);
  if (dtype.kind === Kind.Float)
    return {
      rule: CellRule.Float,
      filler: canFill ? new BigInt64Array(Float64Array.of(Number(fillValue ?? NaN)).buffer)[0] : undefined,
    };
  return {
    rule: CellRule.Integer,
    filler: canFill ? BigInt(fillValue as Scalar) : undefined,
    lowest: BigInt(dtype.lowest),
    highest: BigInt(Math.min(dtype.limit, 2 ** 63)) - 1n,
  };
}

function isAscii(text: string): boolean {
  return text.length === 1 && text < '\x80';
}

export class BulkReader {
  private readonly rules: BigInt64Array;
  private readonly words: View;
  private readonly progress = new Float64Array(4);
  private readonly listsDates: boolean;
  /** False for a dialect that only the row-by-row reader knows. */
  readonly isUsable: boolean;

  constructor(
    private readonly plan: Plan,
    private readonly settings: TableSettings,
    readonly dictionaries = addon.newDictionaries(0, 0),
  ) {
    const { width, delimiter, columns, margin } = plan;
    const { comments = [], missing, skipFooter } = settings;
    const starts = new Set(comments.map((marker) => marker[0]));
    const hasPlainComments =
      starts.size <= 1 && [...starts].every((start) => '#%/!;*@~$'.includes(start) && start !== delimiter);
    this.isUsable =
      width > 0 &&
      width <= MOST_BULK_COLUMNS &&
      columns.length > 0 &&
      isAscii(delimiter) &&
      !'#:/'.includes(delimiter) &&
      hasPlainComments &&
      !skipFooter &&
      new Set(columns).size === columns.length;
    this.rules = new BigInt64Array(this.isUsable ? FIELDS * width : 0);
    for (let column = 0; column < margin; column++) this.setRule(column, 0, { rule: CellRule.Blank });
    this.words = viewOfStorage(Buffer.from(`\n${[...MISSING, ...missing].join('\n')}\n`), UINT8);
    this.listsDates = [...missing].some((text) => /\d/.test(text));
  }

  setRule(
    column: number,
    slot: number,
    { rule, guessing = false, filler, lowest = 0n, highest = 0n }: ColumnRule,
  ): void {
    const canFill = filler === undefined ? 0n : this.listsDates ? 2n : 1n;
    if (this.isUsable)
      this.rules.set(
        [BigInt(rule), BigInt(slot), BigInt(guessing), canFill, filler ?? 0n, lowest, highest],
        FIELDS * column,
      );
  }

  /** What the column's dates have shown of the order of day and month, since it was last asked. */
  takeOrders(column: number): number {
    if (!this.isUsable) return 0;
    const orders = Number(this.rules[FIELDS * column + 7]);
    this.rules[FIELDS * column + 7] = 0n;
    return orders;
  }

  read(text: View, cells: View): { bytes: number; rows: number; lines: number; metOddRow: boolean } {
    const { delimiter, numbers } = this.plan;
    const { comments, skipFooter } = this.settings;
    const { mark } = numbers;
    begin();
    const arrays = [
      text,
      viewOfStorage(this.rules, INT64),
      viewOfStorage(numbers.missingValues(), FLOAT64),
      this.words,
      cells,
      viewOfStorage(this.progress, FLOAT64),
    ].map(putArray);
    put(delimiter.charCodeAt(0));
    put(mark === undefined || mark === delimiter ? NO_MARK_CODE : mark.charCodeAt(0));
    put((comments ? (comments.at(0) ?? '\n') : '#').charCodeAt(0));
    put(Number(comments !== undefined));
    put(Number(skipFooter === undefined));
    sendWith(addon.readRows, [...arrays, this.dictionaries as TypedArray]);
    const [bytes, rows, lines, odd] = this.progress;
    return { bytes, rows, lines, metOddRow: odd !== 0 };
  }
}
