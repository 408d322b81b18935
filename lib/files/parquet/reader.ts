// Reads the wanted columns of a Parquet file: all of its row groups at once, or one at a time.

import type { TypedArray } from '../../../types/dtypes.js';
import { describe, ValueError } from '../../base/errors.js';
import { suggestion } from '../../base/suggestions.js';
import { allocateZeros } from '../../memory/allocate.js';
import { dispose } from '../../memory/disposal.js';
import { BOOL } from '../../view/dtypes.js';
import { View } from '../../view/view.js';
import type { ColumnValues } from '../columns/casting.js';
import type { FoundTable } from '../columns/found.js';
import type { Reading } from '../io/reading.js';
import { native, newSeed } from '../text/native.js';
import { Output } from '../text/read/output.js';
import { takeTexts } from '../text/read/texts.js';
import type { TableSettings } from '../text/settings.js';
import { Finding, ParquetColumn } from './column.js';
import { tooLarge } from './errors.js';
import { chunkOf, gapsIn, type Footer, type RowGroup } from './footer.js';
import { PageFeed, type Target } from './pages.js';
import type { Leaf } from './schema.js';

const DEFAULT_LIMIT = { bytes: 2 ** 30, ratio: 200 };

/** So many of a row group's first rows. */
export interface Stretch {
  readonly group: RowGroup;
  readonly rows: number;
}

interface Tuning {
  /** How much of the file to decode at once. */
  readonly windowBytes?: number | undefined;
  /** For a caller that will cut the rows into batches. */
  readonly leavesTextsUnsorted?: boolean;
}

function chosenColumns({ leaves }: Footer, settings: TableSettings): ParquetColumn[] {
  const { usecols, specs, presets, isPart } = settings;
  const byName = new Map<string, Leaf[]>();
  for (const leaf of leaves) byName.set(leaf.name, [...(byName.get(leaf.name) ?? []).slice(0, 1), leaf]);
  return (usecols?.map(String) ?? [...byName.keys()]).flatMap((name, slot) => {
    const [leaf, twin] = [0, 1].map((place) => byName.get(name)?.at(place));
    if (!leaf && isPart) return [];
    if (!leaf)
      throw new ValueError(
        `columns: no column is named ${describe(name)}; ${suggestion(name, byName.keys())}`,
      );
    const column = new ParquetColumn(
      leaf,
      presets?.get(name) ?? specs?.[slot] ?? { type: undefined },
      settings,
    );
    if (twin) throw new ValueError(`two columns are named ${describe(name)}; choose others with columns`);
    return [column];
  });
}

function bytesOf(view: View): Uint8Array {
  const { buffer, byteOffset, byteLength } = view.data as TypedArray;
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function rowsIn(stretches: readonly Stretch[]): number {
  return stretches.reduce((total, { rows }) => total + rows, 0);
}

export class ParquetReader {
  /** The rows that are wanted. */
  readonly stretches: Stretch[] = [];
  private readonly columns: ParquetColumn[];
  private readonly allNames: string[];
  private readonly maxBytes: number;
  private readonly handle: object;
  private readonly feed: PageFeed;

  constructor(
    footer: Footer,
    private readonly settings: TableSettings,
    private readonly tuning: Tuning = {},
  ) {
    this.columns = chosenColumns(footer, settings);
    this.allNames = footer.leaves.map(({ name }) => name);
    let left = settings.maxRows;
    for (const group of footer.groups) {
      if (left > 0) this.stretches.push({ group, rows: Math.min(group.rows, left) });
      left -= group.rows;
    }
    // All that the footer can show to be wrong is refused before any memory is taken.
    for (const { group } of this.stretches) for (const { leaf } of this.columns) chunkOf(leaf, group);
    this.maxBytes = settings.maxBytes ?? DEFAULT_LIMIT.bytes + DEFAULT_LIMIT.ratio * footer.size;
    this.handle = native.openParquet(newSeed());
    this.feed = new PageFeed(this.handle, footer.size, this.maxBytes, tuning.windowBytes);
  }

  *read(stretches: readonly Stretch[]): Reading<FoundTable> {
    const values = new Map<ParquetColumn, ColumnValues>();
    for (let left = this.columns; left.length > 0;) left = yield* this.decode(left, stretches, values);
    const columns = this.columns.map((column) => ({ ...column.found, values: values.get(column) }));
    return { format: 'parquet', rows: rowsIn(stretches), columns, allNames: this.allNames };
  }

  /** Settles each column's type. It reads only those whose type depends on their values, a row group at a time. */
  *survey(): Reading<FoundTable> {
    const { stretches } = this;
    let open = this.columns.filter((column) =>
      column.isOpen(stretches.some(({ group }) => gapsIn(column.leaf, group) !== 0)),
    );
    while (open.length > 0) {
      const again = new Set<ParquetColumn>();
      for (const stretch of stretches)
        for (const column of yield* this.decode(
          open.filter((each) => !again.has(each)),
          [stretch],
        ))
          again.add(column);
      open = [...again];
    }
    const columns = this.columns.map(({ found }) => found);
    for (const column of this.columns) column.settle();
    return {
      format: 'parquet',
      rows: rowsIn(stretches),
      columns,
      allNames: this.allNames,
      layout: { format: 'parquet' },
    };
  }

  close(): void {
    this.feed.close();
    native.closeReader(this.handle);
  }

  /** Gives the columns that need another try. The others' values go to `results`. */
  private *decode(
    columns: readonly ParquetColumn[],
    stretches: readonly Stretch[],
    results?: Map<ParquetColumn, ColumnValues>,
  ): Reading<ParquetColumn[]> {
    const [{ handle, feed, maxBytes }, rows] = [this, rowsIn(stretches)];
    if (8 * rows * columns.length > maxBytes) throw tooLarge(maxBytes);
    const parts = columns.map((column, slot) => {
      native.setColumn(handle, slot, column.decoding(maxBytes));
      const output = new Output(column.storedAs);
      const [room, flags] = [
        output.reserve(0, rows, rows),
        column.needsFlags ? allocateZeros([rows], BOOL) : undefined,
      ];
      const target: Target = {
        leaf: column.leaf,
        slot,
        values: bytesOf(room),
        gaps: flags && bytesOf(flags),
        findings: 0,
      };
      return { column, output, room, flags, target };
    });
    try {
      let row = 0;
      for (const stretch of stretches) {
        for (const { target } of parts) yield* feed.add(target, stretch.group, row, stretch.rows);
        row += stretch.rows;
      }
      feed.flush();
      return parts.flatMap(({ column, output, room, flags, target: { slot, findings } }) => {
        if (column.learn(findings, room, stretches === this.stretches)) return [column];
        if (!results) return [];
        const hasGaps = (findings & Finding.gaps) !== 0;
        const isPart = this.tuning.leavesTextsUnsorted ?? this.settings.isPart ?? false;
        const decoded = column.givesTexts
          ? takeTexts({ handle, slot, output, rows, hasGaps, isPart })
          : output.take(rows);
        const values = column.finish(decoded, hasGaps ? flags : undefined);
        if (decoded instanceof View && values instanceof View && values.memory !== decoded.memory)
          dispose(decoded);
        results.set(column, values);
        return [];
      });
    } finally {
      for (const { output, flags } of parts) {
        output.close();
        if (flags) dispose(flags);
      }
    }
  }
}
