// A table's layout comes from its first 500 lines, which a live source may take minutes to send. When one
// stalls, a preview reads the lines so far. Its rows are checked once the layout is settled, so that a stream
// never differs from `loadtxt` without an error.

import { ValueError } from '../../../base/errors.js';
import { joinAlong } from '../../../compute/indexing/join.js';
import { sliceAxis } from '../../../view/reshaping.js';
import type { View } from '../../../view/view.js';
import { bytesInOrder } from '../../npy/write.js';
import type { TableSettings } from '../settings.js';
import { Matrix } from './matrix.js';
import { TextReader } from './reader.js';

/** Each try reads all that has come, so a source that drips blank lines must not get one for each. */
const MOST_PREVIEWED_BYTES = 64 * 1024 * 1024;

function rowsIn(blocks: readonly View[]): number {
  return blocks.reduce((rows, { shape }) => rows + shape[0], 0);
}

function joined(blocks: readonly View[]): View {
  return joinAlong(blocks, 0);
}

function haveSameStart(a: View, b: View, rows: number): boolean {
  const [first, second] = [a, b].map((block) =>
    Buffer.concat([...bytesInOrder(sliceAxis(block, 0, 0, rows))]),
  );
  return a.shape[1] === b.shape[1] && first.equals(second);
}

function rowsAfter(block: View, count: number): View {
  return sliceAxis(block, 0, count, block.shape[0] - count);
}

/** Bytes in, blocks of rows out. */
class BlockReader {
  readonly matrix: Matrix;
  readonly text: TextReader;

  constructor(settings: TableSettings, isPreview = false) {
    this.matrix = new Matrix(settings);
    if (isPreview) this.matrix.warn = () => undefined;
    this.text = new TextReader(this.matrix, { isPreview });
  }

  /** The last bytes give a block, if only an empty one. */
  push(bytes: Uint8Array, last: boolean): View[] {
    this.text.pushAll(bytes, last);
    const { rows, finished } = this.text;
    return rows && (rows.pass.rowsHeld > 0 || last || finished) ? [this.matrix.take(rows.pass)] : [];
  }

  close(): void {
    this.text.close();
    this.matrix.close();
  }
}

export class LiveTable {
  private readonly table: BlockReader;
  private preview: BlockReader | undefined;
  /** The bytes so far, until the layout is settled. */
  private pieces: Buffer[] = [];
  private hasNewLine = false;
  private bytesPreviewed = 0;
  /** Rows that have been given out, and that the settled layout has yet to confirm. */
  private unconfirmed: View[] = [];

  constructor(private readonly settings: TableSettings) {
    this.table = new BlockReader(settings);
  }

  get finished(): boolean {
    return this.table.text.finished || this.preview?.text.finished === true;
  }

  get names(): string[] | undefined {
    return this.table.matrix.names ?? this.preview?.matrix.names;
  }

  get mayPreview(): boolean {
    return (
      !this.table.text.rows &&
      this.hasNewLine &&
      this.unconfirmed.length === 0 &&
      this.bytesPreviewed < MOST_PREVIEWED_BYTES
    );
  }

  push(bytes: Uint8Array, last: boolean, isLive: boolean): View[] {
    const blocks = this.table.push(bytes, last);
    if (this.table.text.rows) {
      this.preview?.close();
      [this.pieces, this.preview] = [[], undefined];
      return this.withoutPreviewed(blocks, last || this.table.text.finished);
    }
    if (this.preview) return this.continuePreview(this.preview, bytes);
    if (isLive && this.bytesPreviewed < MOST_PREVIEWED_BYTES) {
      this.pieces.push(Buffer.from(bytes));
      this.hasNewLine ||= bytes.includes(10) || bytes.includes(13);
      // Comments without end are not worth keeping twice.
      this.bytesPreviewed += 8 * bytes.length;
    }
    return [];
  }

  /** The rows so far, if they fill a batch of `rows`, and the lines so far leave no doubt about them. */
  startPreview(rows: (block: View) => number): View[] {
    const bytes = Buffer.concat(this.pieces);
    this.hasNewLine = false;
    this.bytesPreviewed += bytes.length;
    const preview = new BlockReader(this.settings, true);
    const blocks = this.continuePreview(preview, bytes);
    if (blocks.length > 0 && (rowsIn(blocks) >= rows(blocks[0]) || preview.text.finished)) {
      this.preview = preview;
      return blocks;
    }
    preview.close();
    this.unconfirmed = [];
    return [];
  }

  close(): void {
    this.table.close();
    this.preview?.close();
  }

  private continuePreview(preview: BlockReader, bytes: Uint8Array): View[] {
    try {
      const blocks = preview.push(bytes, false);
      this.unconfirmed.push(...blocks);
      return blocks;
    } catch {
      // More lines may settle it. If not, the error comes again from the reader that has seen them.
      preview.close();
      this.preview = undefined;
      return [];
    }
  }

  private withoutPreviewed(blocks: View[], isEnd: boolean): View[] {
    if (this.unconfirmed.length === 0 || blocks.length === 0) return blocks;
    const [given, settled] = [joined(this.unconfirmed), joined(blocks)];
    const count = Math.min(given.shape[0], settled.shape[0]);
    if (!haveSameStart(given, settled, count) || (isEnd && count < given.shape[0])) {
      throw new ValueError(
        'the first rows were given out while the source was silent, and later lines show that they were misread; give delimiter, decimal, header and usecols',
      );
    }
    this.unconfirmed = count < given.shape[0] ? [rowsAfter(given, count)] : [];
    return [rowsAfter(settled, count)];
  }
}
