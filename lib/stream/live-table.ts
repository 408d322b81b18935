// A table's layout comes from its first 500 lines, which a live source may take minutes to send. When one
// stalls, a preview reads the lines so far. Its rows are checked once the layout is settled, so that a stream
// never differs from `loadtxt` without an error.

import * as np from 'ndfold';

import { wrap } from '#core';
import { TableReader } from '#formats';
import type { TableSettings } from '../formats/text/settings.js';

/** Each try reads all that has come, so a source that drips blank lines must not get one for each. */
const MOST_PREVIEWED_BYTES = 64 * 1024 * 1024;

function rowsIn(blocks: readonly np.NDArray[]): number {
  return blocks.reduce((rows, { shape }) => rows + shape[0], 0);
}

function areSame(a: np.NDArray, b: np.NDArray): boolean {
  const bothNan = (): np.NDArray => np.logicalAnd(np.isnan(a), np.isnan(b));
  return a.shape.join() === b.shape.join() && np.all(np.logicalOr(np.equal(a, b), bothNan()));
}

export class LiveTable {
  private readonly table: TableReader;
  private preview: TableReader | undefined;
  /** The bytes so far, until the layout is settled. */
  private pieces: Buffer[] = [];
  private hasNewLine = false;
  private bytesPreviewed = 0;
  /** Rows that have been given out, and that the settled layout has yet to confirm. */
  private unconfirmed: np.NDArray[] = [];

  constructor(private readonly settings: TableSettings) {
    this.table = new TableReader(settings);
  }

  get finished(): boolean {
    return this.table.finished || this.preview?.finished === true;
  }

  get names(): string[] | undefined {
    return this.table.names ?? this.preview?.names;
  }

  get mayPreview(): boolean {
    return (
      !this.table.hasLayout &&
      this.hasNewLine &&
      this.unconfirmed.length === 0 &&
      this.bytesPreviewed < MOST_PREVIEWED_BYTES
    );
  }

  push(bytes: Uint8Array, last: boolean, isLive: boolean): np.NDArray[] {
    const blocks = this.table.push(bytes, last).map(wrap);
    if (this.table.hasLayout) {
      [this.pieces, this.preview] = [[], undefined];
      return this.withoutPreviewed(blocks, last || this.table.finished);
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
  startPreview(rows: (block: np.NDArray) => number): np.NDArray[] {
    const bytes = Buffer.concat(this.pieces);
    this.hasNewLine = false;
    this.bytesPreviewed += bytes.length;
    const preview = new TableReader(this.settings, true);
    const blocks = this.continuePreview(preview, bytes);
    if (blocks.length > 0 && (rowsIn(blocks) >= rows(blocks[0]) || preview.finished)) {
      this.preview = preview;
      return blocks;
    }
    this.unconfirmed = [];
    return [];
  }

  private continuePreview(preview: TableReader, bytes: Uint8Array): np.NDArray[] {
    try {
      const blocks = preview.push(bytes, false).map(wrap);
      this.unconfirmed.push(...blocks);
      return blocks;
    } catch {
      // More lines may settle it. If not, the error comes again from the reader that has seen them.
      this.preview = undefined;
      return [];
    }
  }

  private withoutPreviewed(blocks: np.NDArray[], isEnd: boolean): np.NDArray[] {
    if (this.unconfirmed.length === 0 || blocks.length === 0) return blocks;
    const [given, settled] = [np.concatenate(this.unconfirmed), np.concatenate(blocks)];
    const count = Math.min(given.shape[0], settled.shape[0]);
    if (!areSame(given.slice(`:${count}`), settled.slice(`:${count}`)) || (isEnd && count < given.shape[0])) {
      throw new np.ValueError(
        'the first rows were given out while the source was silent, and later lines show that they were misread; give delimiter, decimal, header and usecols',
      );
    }
    this.unconfirmed = count < given.shape[0] ? [given.slice(`${count}:`)] : [];
    return [settled.slice(`${count}:`)];
  }
}
