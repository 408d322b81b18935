// A record of columns as Parquet, through hyparquet-writer.

import { createRequire } from 'node:module';
import { runInThisContext } from 'node:vm';
import type * as Writer from 'hyparquet-writer' with { 'resolution-mode': 'import' };
import { attributed, describe, OverflowError } from '../../base/errors.js';
import { findPeer, peerError } from '../../base/peers.js';
import { asDType } from '../../memory/copying.js';
import { ticksOf } from '../../memory/mapping.js';
import { BOOL, FLOAT64, isTime, Kind, OBJECT, timeDType, type DTypeInfo } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { finerUnit, NAT } from '../../view/times.js';
import type { View } from '../../view/view.js';
import { rowSteps, toSavedText, type SavedColumn, type SavedTable } from '../columns/saved.js';
import { DTYPES_KEY } from './footer.js';

type Element = ConstructorParameters<typeof Writer.ParquetWriter>[0]['schema'][number];

const UNITS = { ms: 'MILLIS', us: 'MICROS', ns: 'NANOS' } as const;
/** 65,536 rows of up to 16 columns. The library holds a row group as JS values, several times over. */
const GROUP_CELLS = 2 ** 20;

/** Jest's `require` cannot load an ES module, and Node's own can. */
function requireOfNode(from: string): NodeJS.Require {
  const real = runInThisContext('process') as Partial<NodeJS.Process>;
  return (real.getBuiltinModule?.('node:module').createRequire ?? createRequire)(from);
}

function loadWriter(): typeof Writer {
  const main = findPeer('Writing Parquet', 'hyparquet-writer', '0.17');
  try {
    return requireOfNode(main)(main) as typeof Writer;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_REQUIRE_ESM') throw error;
    throw peerError(
      'Writing Parquet needs Node 20.19, or 22.12 or later, which can require() hyparquet-writer',
      error,
    );
  }
}

/** The format has days, and milliseconds and finer. */
function storedAs(dtype: DTypeInfo): DTypeInfo {
  if (!isTime(dtype) || dtype.kind !== Kind.Datetime) return dtype;
  return timeDType(Kind.Datetime, finerUnit(dtype.unit, 'D') === 'D' ? 'D' : finerUnit(dtype.unit, 'ms'));
}

function typeOf(dtype: DTypeInfo): Omit<Element, 'name'> {
  if (dtype === OBJECT)
    return { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };
  if (dtype === BOOL) return { type: 'BOOLEAN' };
  if (dtype.kind === Kind.Float) return { type: dtype === FLOAT64 ? 'DOUBLE' : 'FLOAT' };
  if (dtype.kind === Kind.Datetime) {
    if (dtype.unit === 'D') return { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } };
    const unit = UNITS[dtype.unit as keyof typeof UNITS];
    return { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit } };
  }
  const [bitWidth, isSigned] = [8 * dtype.bytes, dtype.kind !== Kind.Unsigned];
  const type = bitWidth === 64 ? 'INT64' : 'INT32';
  if (isSigned && bitWidth >= 32) return { type };
  const converted = `${isSigned ? 'INT' : 'UINT'}_${bitWidth}` as NonNullable<Element['converted_type']>;
  // pyarrow refuses the logical type of an integer as the library writes it.
  return { type, converted_type: converted };
}

function dayOf(ticks: bigint): number {
  if (BigInt.asIntN(32, ticks) === ticks) return Number(ticks);
  throw new OverflowError('a date is beyond those that Parquet holds');
}

/** With null for a gap. */
function valuesOf(given: View): unknown[] {
  const values = asDType(given, storedAs(given.dtype));
  const { dtype } = values;
  const items = toNested(ticksOf(values)) as unknown[];
  if (dtype === OBJECT) return items.map((text) => toSavedText(text, /\p{Cs}/u));
  if (dtype.kind === Kind.Float) return items.map((value) => (Number.isNaN(value) ? null : value));
  if (!isTime(dtype)) return items;
  const isDay = dtype.kind === Kind.Datetime && dtype.unit === 'D';
  return (items as bigint[]).map((ticks) => (ticks === NAT ? null : isDay ? dayOf(ticks) : ticks));
}

function sourceOf({ name, dtype }: SavedColumn, data: unknown[]): Writer.ColumnSource {
  // The library's dictionaries take -0 for 0.
  if (dtype.kind === Kind.Float && data.some((value) => Object.is(value, -0)))
    return { name, data, encoding: 'PLAIN' };
  return dtype === OBJECT && data.some((text) => text !== null)
    ? { name, data, encoding: 'RLE_DICTIONARY' }
    : { name, data };
}

export function parquetChunks({ first: columns, parts }: SavedTable): Iterable<Uint8Array> {
  const { ByteWriter, ParquetWriter } = loadWriter();
  const elements = columns.map(({ name, dtype }): Element => ({
    name: toSavedText(name, /\p{Cs}/u) as string,
    repetition_type: dtype.kind < Kind.Float ? 'REQUIRED' : 'OPTIONAL',
    ...typeOf(storedAs(dtype)),
  }));
  const lengths = columns.flatMap(({ name, dtype }) =>
    dtype.kind === Kind.Timedelta ? [[name, dtype.name]] : [],
  );
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [{ name: 'root', num_children: columns.length }, ...elements],
    ...(lengths.length > 0 && { kvMetadata: [{ key: DTYPES_KEY, value: JSON.stringify(lengths) }] }),
  });
  const drain = (): Buffer => {
    const written = Buffer.from(bytes.getBytes());
    bytes.index = 0;
    return written;
  };
  function* chunks(): Generator<Uint8Array, void> {
    for (const part of parts) {
      const readers = part.map((column) =>
        column.converted((values) => attributed(`column ${describe(column.name)}`, () => valuesOf(values))),
      );
      for (const [start, count] of rowSteps(part, GROUP_CELLS)) {
        const columnData = part.map((column, i) => sourceOf(column, readers[i](start, count)));
        void writer.write({ columnData, rowGroupSize: count });
        yield drain();
      }
    }
    void writer.finish();
    yield drain();
  }
  return chunks();
}
