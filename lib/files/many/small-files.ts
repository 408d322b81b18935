// A small file is too little work to share among threads, and finding its layout costs more than reading it. So small
// files that start alike are read as one. Where that could give anything but what they give apart, they are read apart.

import { isUtf8 } from 'node:buffer';
import type { TableFormat } from '../../../types/files.js';
import type { Options } from '../../args/options.js';
import { asDType } from '../../memory/copying.js';
import { FLOAT64, Kind } from '../../view/dtypes.js';
import { View } from '../../view/view.js';
import { formatOfStart } from '../columns/format.js';
import type { FoundTable } from '../columns/found.js';
import { readFile, readRowGroups, readWhole } from '../columns/one-file.js';
import { readFromBytes, withSource } from '../io/readers.js';
import { readFooter, type Footer } from '../parquet/footer.js';
import type { TableSettings } from '../text/settings.js';
import { speaksOfTotals } from '../text/totals.js';
import type { ListedFile } from './listing.js';
import type { Piece, Plan } from './plan.js';

const [SMALL_BYTES, MOST_BYTES] = [512 * 1024, 2 * 2 ** 20];
const LINE_FEED = 10;

interface SmallFile {
  readonly file: ListedFile;
  readonly format: TableFormat;
  readonly bytes: Buffer;
  /** What another must have to be read with it: the header line, or the schema. */
  readonly start: string;
  readonly footer?: Footer;
}

function linesIn(bytes: Buffer): number {
  let lines = 0;
  for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) lines++;
  return lines;
}

/** For each file, whether its last row could be its totals: some column's last number is about the sum of those above. */
function findSums({ columns }: FoundTable, counts: readonly number[]): boolean[] {
  const found = counts.map(() => false);
  for (const { values } of columns) {
    if (!(values instanceof View) || values.dtype.kind > Kind.Float) continue;
    const numbers = asDType(values, FLOAT64).data as Float64Array;
    let row = 0;
    counts.forEach((count, file) => {
      let [above, last] = [0, 0];
      for (const end = row + count; row < end; row++) {
        if (Number.isNaN(numbers[row])) continue;
        above += last;
        last = numbers[row];
      }
      found[file] ||= last !== 0 && Math.abs(last - above) <= 0.01 * Math.abs(last);
    });
  }
  return found;
}

export class SmallFiles {
  /** Files that start so have been tried together, in vain. */
  private readonly failedStarts = new Set<string>();

  constructor(
    private readonly files: readonly ListedFile[],
    private readonly options: Options,
    private readonly plan: Plan,
  ) {}

  private get settings(): TableSettings {
    return this.plan.settings;
  }

  /** As many as can be read together, from this one on. */
  read(first: number): Piece | undefined {
    if (this.settings.maxRows < Infinity) return undefined;
    const run: SmallFile[] = [];
    for (let bytes = 0; bytes < MOST_BYTES && first + run.length < this.files.length;) {
      const next = this.open(this.files[first + run.length]);
      if (!next || this.failedStarts.has(next.start) || next.start !== (run.at(0) ?? next).start) break;
      run.push(next);
      bytes += next.bytes.length;
    }
    if (run.length < 2) return undefined;
    let piece;
    try {
      piece = run[0].footer ? this.readParquet(run) : this.readLines(run);
    } catch {
      // Reading them apart will give the error, with its file and its line.
    }
    if (!piece) this.failedStarts.add(run[0].start);
    return piece;
  }

  private open(file: ListedFile): SmallFile | undefined {
    if (file.size > SMALL_BYTES) return undefined;
    try {
      let bytes: Buffer = Buffer.allocUnsafe(file.size + 1);
      if (withSource(file.location ?? file.source, (source) => source.readAt(bytes, 0)) !== file.size)
        return undefined;
      bytes = bytes.subarray(0, file.size);
      if (bytes[0] === 0x1f)
        bytes = readFromBytes(
          bytes,
          readWhole(Math.min(4 * SMALL_BYTES, this.settings.maxBytes ?? Infinity)),
        );
      const format = formatOfStart(bytes.subarray(0, 256), false);
      if (format === undefined || format === 'json' || format !== (this.options.format ?? format))
        return undefined;
      if (format === 'parquet') {
        const footer = readFromBytes(bytes, readFooter(bytes.length));
        const start = JSON.stringify(footer.leaves, (key, value: unknown) =>
          key === 'dtype' && typeof value === 'object' ? (value as { name: string }).name : value,
        );
        return { file, format, bytes, start, footer };
      }
      if (bytes.at(-1) !== LINE_FEED) bytes = Buffer.concat([bytes, Uint8Array.of(LINE_FEED)]);
      const start = format === 'csv' ? bytes.toString('latin1', 0, bytes.indexOf(LINE_FEED) + 1) : '';
      return isUtf8(bytes) && !start.includes('\0') ? { file, format, bytes, start } : undefined;
    } catch {
      return undefined;
    }
  }

  private readParquet(run: readonly SmallFile[]): Piece {
    const { settings } = this;
    let size = 0;
    const groups = run.map(({ footer, bytes }) => {
      const base = (size += bytes.length) - bytes.length;
      return (footer as Footer).groups.map((group) => ({ ...group, base, limit: base + group.limit }));
    });
    const footer = { ...(run[0].footer as Footer), groups: groups.flat(), size };
    return {
      files: run.map(({ file }) => file),
      counts: groups.map((own) => own.reduce((total, { rows }) => total + rows, 0)),
      table: readFromBytes(
        Buffer.concat(run.map(({ bytes }) => bytes)),
        readRowGroups(footer, { settings, keepsValues: true }),
      ),
      settings,
    };
  }

  /** Only if each line is one row, since that is how the rows are told apart. */
  private readLines(run: readonly SmallFile[]): Piece | undefined {
    const [{ settings }, [{ format, start }]] = [this, run];
    const bodies = run.map(({ bytes }) => bytes.subarray(start.length));
    const text = Buffer.concat([run[0].bytes, ...bodies.slice(1)]);
    const counts = bodies.map(linesIn);
    const table = readFromBytes(text, readFile(format, text.length, { settings, keepsValues: true }, true));
    if (table.rows !== counts.reduce((total, count) => total + count, 0)) return undefined;
    // Some of the files may lack such a field, and so take it from their folders.
    if (format !== 'csv' && table.columns.some(({ name }) => this.plan.fromPaths.has(name))) return undefined;
    if (format === 'csv') {
      if (table.layout?.header !== true || table.columns.some(({ isMixed }) => isMixed)) return undefined;
      const sums = settings.guesses && settings.skipFooter !== 0 ? findSums(table, counts) : [];
      sums.forEach((isSum, i) => {
        const { bytes } = run[i];
        if (isSum || speaksOfTotals(bodies[i].subarray(-2048).toString()))
          readFromBytes(bytes, readFile(format, bytes.length, { settings, keepsValues: false }));
      });
    }
    return { files: run.map(({ file }) => file), counts, table, settings };
  }
}
