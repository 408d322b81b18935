// One column that is being read: how its values are decoded, and the type that they turn out to need.

import type { ColumnDecoding, ReadingName } from '../../../types/parquet.js';
import { describe, expected, OverflowError, typeError, ValueError } from '../../base/errors.js';
import { fitsDoubles } from '../../compute/numeric/exact-casts.js';
import { DISAMBIGUATION_REMEDY, fromLocal } from '../../compute/times/local-times.js';
import { asDType } from '../../memory/copying.js';
import { retyped } from '../../memory/mapping.js';
import {
  FLOAT16,
  FLOAT32,
  FLOAT64,
  INT32,
  INT64,
  isInteger,
  isTime,
  Kind,
  timeDType,
  UINT64,
  type DTypeInfo,
} from '../../view/dtypes.js';
import { holdsExactly } from '../../view/exactness.js';
import { finerUnit, NAT } from '../../view/times.js';
import { View } from '../../view/view.js';
import type { TimeUnit } from '../../../types/dtypes.js';
import { asColumn, typeWithGaps, withNat, type ColumnValues } from '../columns/casting.js';
import { contentOf, type FoundColumn } from '../columns/found.js';
import { Reading } from '../text/native.js';
import type { ColumnSpec, TableSettings } from '../text/settings.js';
import { unsupported } from './errors.js';
import { isStoredAsBytes, type Leaf, type Stored } from './schema.js';

/** Bits of what the addon finds. */
export const Finding = { gaps: 1, rounded: 2, tooLarge: 4 };

const MICROSECONDS = timeDType(Kind.Datetime, 'us');
const NAN_BITS: Partial<Record<number, bigint>> = { 2: 0x7e00n, 4: 0x7fc00000n, 8: 0x7ff8000000000000n };
/** float64 holds every whole number of so many digits. */
const EXACT_DIGITS = 15;

export class ParquetColumn {
  /** What the addon is to give. For a decimal or an INT96, the values may call for another try. */
  private reading: ReadingName;
  private decoded: DTypeInfo | 'text';
  /** Of all its rows so far. */
  findings = 0;
  private isLong = false;
  private readonly stored: Stored;

  constructor(
    readonly leaf: Leaf,
    private spec: ColumnSpec,
    private readonly settings: TableSettings,
  ) {
    if (typeof leaf.stored === 'string') throw unsupported(leaf.name, leaf.stored);
    const { reading, dtype } = (this.stored = leaf.stored);
    const { type } = spec;
    [this.reading, this.decoded] = [reading, dtype];
    if (reading === 'DecimalFloat' && type === 'text') [this.reading, this.decoded] = ['DecimalText', type];
    if (typeof type !== 'object') return;
    if (reading === 'DecimalFloat' && isInteger(type))
      [this.reading, this.decoded] = ['DecimalInteger', type === UINT64 ? type : INT64];
    if (reading === 'JulianTime' && type.unit !== 'ns') this.decoded = MICROSECONDS;
  }

  get storedAs(): DTypeInfo {
    return this.decoded === 'text' ? INT32 : this.decoded;
  }

  get givesTexts(): boolean {
    return this.decoded === 'text';
  }

  /** Whether it has no value of its own for a gap. */
  get needsFlags(): boolean {
    return this.leaf.depth > 0 && !this.givesTexts && this.storedAs.kind < Kind.Float;
  }

  /** Whether its type may depend on its values. */
  isOpen(mayHaveGaps: boolean): boolean {
    const { reading, scale, precision = 0 } = this.stored;
    if (this.spec.type !== undefined) return false;
    if (reading === 'JulianTime' || (scale === 0 && precision > EXACT_DIGITS)) return true;
    return mayHaveGaps && this.needsFlags && !holdsExactly(this.storedAs, this.settings.fillValue ?? NaN);
  }

  decoding(mostBytes: number): ColumnDecoding {
    const { leaf, storedAs: dtype, reading } = this;
    const gap = dtype.kind === Kind.Float ? NAN_BITS[dtype.bytes] : isTime(dtype) ? NAT : 0n;
    return {
      reading: Reading[reading],
      width: leaf.width,
      depth: leaf.depth,
      scale: reading === 'JulianTime' ? (dtype === MICROSECONDS ? 1000 : 1) : (this.stored.scale ?? 0),
      isBigEndian: isStoredAsBytes(leaf),
      isUnsigned: dtype === UINT64,
      filler: this.givesTexts ? -1n : (gap ?? 0n),
      mostBytes: Math.min(mostBytes, Number.MAX_SAFE_INTEGER),
    };
  }

  /** Takes in what some rows have shown. Says whether all its rows must be decoded again, in another way. */
  learn(findings: number, values: View, areAll: boolean): boolean {
    const { reading, decoded, spec, leaf } = this;
    const isGuessed = spec.type === undefined;
    this.findings |= findings;
    const mayHaveGaps = this.needsFlags && (!areAll || (findings & Finding.gaps) !== 0);
    if (isGuessed && mayHaveGaps && this.storedAs.bytes === 8) this.isLong ||= !fitsDoubles(values);
    const isLost =
      reading === 'JulianTime' && !isGuessed ? Finding.tooLarge : Finding.rounded | Finding.tooLarge;
    if (!(findings & isLost) || (reading === 'DecimalFloat' && !isGuessed)) return false;
    const column = `column ${describe(leaf.name)}`;
    if (reading === 'JulianTime' && decoded === MICROSECONDS && !(findings & Finding.tooLarge))
      throw new OverflowError(
        `${column}: it has nanoseconds, and years that datetime64[ns] does not reach; give its type in columns, such as 'datetime64[us]'`,
      );
    if (!isGuessed || decoded === MICROSECONDS)
      throw new (findings & Finding.tooLarge ? OverflowError : ValueError)(
        `${column}: ${this.storedAs.name} cannot hold all its values; ${reading === 'JulianTime' ? 'choose a coarser unit, or other columns' : "choose a float dtype, or 'text'"}`,
      );
    if (reading === 'JulianTime') this.decoded = MICROSECONDS;
    else if (reading === 'DecimalFloat') [this.reading, this.decoded] = ['DecimalInteger', INT64];
    else [this.reading, this.decoded] = ['DecimalText', 'text'];
    return true;
  }

  /** By the rows so far. */
  get found(): FoundColumn {
    const { decoded, spec, isLong, stored } = this;
    const own = decoded === FLOAT16 ? FLOAT32 : decoded;
    const hasGaps = (this.findings & Finding.gaps) !== 0;
    const shown = hasGaps ? typeWithGaps(own, isLong, this.settings.fillValue) : own;
    const type = spec.type ?? (stored.isAlwaysNull ? undefined : shown);
    const content = stored.scale === 0 ? 'whole' : contentOf(stored.dtype);
    return {
      name: this.leaf.name,
      spec: { ...spec, type },
      content: spec.type === undefined ? content : contentOf(type),
      isTyped: true,
      isLong,
    };
  }

  /** From now on its type stays as it is. */
  settle(): void {
    this.spec = this.found.spec;
  }

  /** From what the addon has given to the column's type. */
  finish(values: ColumnValues, gaps: View | undefined): ColumnValues {
    const { spec } = this.found;
    const { name } = this.leaf;
    const [meant, flags] = values instanceof View ? this.asTimes(values, gaps) : [values, gaps];
    return asColumn(meant, flags, spec.type ?? FLOAT64, name, this.settings.fillValue);
  }

  /** Whole numbers that the user has called times, and times that are on a clock of the user's. */
  private asTimes(values: View, gaps: View | undefined): [View, View | undefined] {
    const { type, format, plainFormat, timeZone, disambiguation = 'reject' } = this.spec;
    const argument = `columns.${this.leaf.name}`;
    if (typeof type !== 'object' || !isTime(type)) return [values, gaps];
    const counted = /^epoch\[(\w+)\]$/.exec(plainFormat ?? '')?.[1] as TimeUnit | undefined;
    if (format !== undefined && !(counted && isInteger(values.dtype)))
      throw typeError(
        expected(
          `${argument}.format`,
          "in Parquet, one such as 'epoch[ms]' for whole numbers",
          describe(format),
        ),
      );
    const { isAlwaysNull, unit: ofClock } = this.stored;
    const unit = isAlwaysNull ? type.unit : type.kind === Kind.Timedelta ? ofClock : counted;
    if (unit) {
      const ticks = asColumn(values, undefined, INT64, this.leaf.name) as View;
      return [withNat(retyped(ticks, timeDType(type.kind, unit)), gaps), undefined];
    }
    const { dtype } = values;
    if (
      timeZone === undefined ||
      this.stored.isInstant ||
      !isTime(dtype) ||
      finerUnit(type.unit, 'D') === 'D'
    )
      return [values, gaps];
    const local = asDType(values, timeDType(Kind.Datetime, finerUnit(dtype.unit, 's')));
    const refuse = (_: number, fault: string): Error =>
      new ValueError(`column ${describe(this.leaf.name)}: a time ${fault}; ${DISAMBIGUATION_REMEDY}`);
    return [fromLocal(local, timeZone, disambiguation, refuse), gaps];
  }
}
