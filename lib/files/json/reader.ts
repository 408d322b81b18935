// One pass over JSON: a list of objects, or an object on each line.

import type { JsonFault, JsonLayout, JsonScan } from '../../../types/json.js';
import { ValueError } from '../../base/errors.js';
import { FAULTS, native, newSeed, unpadded } from '../text/native.js';
import type { ByteQueue } from '../text/read/byte-queue.js';
import {
  convertRows,
  LONGEST_ROW,
  PieceReader,
  type Pace,
  type ReaderOptions,
  type Rows,
} from '../text/read/pieces.js';
import type { Pass, Table } from '../text/read/table.js';
import { JsonConverting, scanObjects } from './converting.js';
import { cellOf, stringAt, syntaxError } from './messages.js';

const LINE_FEED = 10;

/** The lines of places in one text, which mostly come in order. */
function lineFinder(text: Buffer, firstLine: number): (at: number) => number {
  let [known, line] = [0, firstLine];
  return (at) => {
    if (at < known) [known, line] = [0, firstLine];
    const part = text.subarray(known, (known = at));
    for (let feed = part.indexOf(LINE_FEED); feed >= 0; feed = part.indexOf(LINE_FEED, feed + 1)) line++;
    return line;
  };
}

class ObjectReader implements Rows {
  readonly handle: object;
  private readonly converting: JsonConverting;
  private line = 1;

  constructor(
    private readonly queue: ByteQueue,
    readonly pass: Pass<JsonLayout>,
  ) {
    this.handle = native.openJson(pass.layout, newSeed());
    this.converting = new JsonConverting(this.handle, pass);
  }

  *read(pace: Pace): Generator<void, void> {
    const { pass, handle, queue, converting } = this;
    const { maxRows } = pass.table.settings;
    const text = queue.padded(queue.length);
    const [bytes, found] = [unpadded(text), scanObjects(handle, text)];
    const lineAt = lineFinder(bytes, this.line);
    converting.expect(found, text);
    const cellAt = (row: number, field: number): ReturnType<typeof cellOf> => {
      const { start, end } = native.placeOfValue(handle, row, field);
      return cellOf(bytes.subarray(start, end), lineAt(start), converting.nameOf(field));
    };
    yield* convertRows(converting, { text, cellAt }, Math.min(found.rows, maxRows - pass.rowsRead), pace);
    if (pass.rowsRead === maxRows) return;
    const isUnfinished = found.fault === 0 ? !found.isClosed : found.faultAt >= bytes.length;
    if (isUnfinished ? pace.isLast : found.fault !== 0) throw this.errorAt(found, bytes, lineAt);
    queue.drop(found.end);
    this.line += found.lines;
    if (queue.length > LONGEST_ROW)
      throw new ValueError(`line ${this.line}: no row ends within ${LONGEST_ROW} bytes`);
    if (pace.isLast) converting.checkAllSeen();
  }

  close(): void {
    native.closeReader(this.handle);
  }

  private errorAt(found: JsonScan, bytes: Buffer, lineAt: (at: number) => number): ValueError {
    const { fault, faultAt, key, parent } = found;
    const at = Math.min(fault === 0 ? Infinity : faultAt, Math.max(0, bytes.length - 1));
    const path = parent < 0 ? '' : `${this.converting.nameOf(parent)}.`;
    return syntaxError(fault === 0 ? 'Cut' : (FAULTS[fault] as JsonFault), {
      line: lineAt(at),
      field: key < 0 ? undefined : path + stringAt(bytes.subarray(key)),
      rest: bytes.subarray(at),
      isList: this.pass.layout.isList,
      isFirstOfMany: this.pass.rowsRead === 0 && at + 2 < bytes.length,
    });
  }
}

export class JsonReader extends PieceReader {
  constructor(
    private readonly table: Table<JsonLayout> & { nextLayout(): JsonLayout },
    options: ReaderOptions,
  ) {
    super(
      { ...table.settings, encoding: table.settings.encoding ?? 'utf-8' },
      { ...options, isPreview: true },
    );
  }

  protected start(): Rows {
    return new ObjectReader(this.queue, this.table.begin(this.table.nextLayout()));
  }

  protected endLastLine(): void {
    if (this.queue.bytes.at(-1) !== LINE_FEED) this.queue.append(Uint8Array.of(LINE_FEED));
  }
}
