// Reads the pages of column chunks into a window, and has the addon decode each windowful on all threads.

import type { Page } from '../../../types/parquet.js';
import { addon } from '../../addon/binary.js';
import { attribute } from '../../base/errors.js';
import { allocate } from '../../memory/allocate.js';
import { dispose } from '../../memory/disposal.js';
import { UINT8 } from '../../view/dtypes.js';
import type { View } from '../../view/view.js';
import type { Reading } from '../io/reading.js';
import { zlib } from '../libraries.js';
import { native, padded, PADDING, partOf, unpadded } from '../text/native.js';
import { damaged, tooLarge, unsupported } from './errors.js';
import { chunkOf, placeInWords, type RowGroup } from './footer.js';
import type { Leaf } from './schema.js';
import { parseStruct, type Struct } from './thrift.js';

const MIB = 2 ** 20;
const NOTHING = padded(new Uint8Array(0));
const MOST_PAGES = 4096;
/** A page that claims more must have the footer's word too. */
const LARGEST_USUAL_PAGE = 64 * MIB;
const LONGEST_DICTIONARY_HEADER = 100;
const PageType = { data: 0, dictionary: 2, dataV2: 3 };
const Codec = { none: 0, gzip: 2, brotli: 4 };
const [PLAIN, RUNS, BIT_PACKED, LAST_ENCODING] = [0, 3, 4, 10];
/** The most that each codec can expand a byte to, so that a damaged size is refused before memory is taken for it. */
const RATIOS = [Infinity, 32, 1100, 0, Infinity, 256, 2 ** 15, 256];

/** Where one column's rows go. */
export interface Target {
  readonly leaf: Leaf;
  readonly slot: number;
  readonly values: Uint8Array;
  readonly gaps: Uint8Array | undefined;
  /** What the addon has found in its pages. */
  findings: number;
}

/** How far one chunk has been read. */
interface Cursor {
  readonly target: Target;
  readonly group: RowGroup;
  readonly codec: number;
  readonly fullSize: number;
  readonly endRow: number;
  row: number;
  rowsLeft: number;
  isFirst: boolean;
}

function inflated(bytes: Buffer, codec: number, size: number): Buffer {
  const expand = codec === Codec.gzip ? zlib().gunzipSync : zlib().brotliDecompressSync;
  try {
    const expanded = size === 0 ? Buffer.alloc(0) : expand(unpadded(bytes), { maxOutputLength: size });
    if (expanded.length === size) return padded(expanded);
  } catch {
    // zlib's words would say no more than those below.
  }
  throw damaged('a page cannot be expanded');
}

export class PageFeed {
  private room: View | undefined;
  private window: Buffer = Buffer.alloc(0);
  private used = 0;
  private expandedBytes = 0;
  private pages: Page[] = [];
  private owners: Cursor[] = [];

  constructor(
    private readonly handle: object,
    private readonly fileBytes: number,
    private readonly maxBytes: number,
    /** By default, enough to keep all threads busy. */
    private readonly windowBytes = 2 * MIB * Math.min(16, addon.getThreads()),
  ) {}

  /** The chunk's first `rows` rows go to the target from `row` on, by the time of the next `flush`. */
  *add(target: Target, group: RowGroup, row: number, rows: number): Reading<void> {
    const { codec, start, likelyEnd, fullSize } = chunkOf(target.leaf, group);
    const cursor = {
      target,
      group,
      codec,
      fullSize,
      row,
      endRow: row + rows,
      rowsLeft: group.rows,
      isFirst: true,
    };
    const cutShort = (): Error =>
      damaged(`${placeInWords(target.leaf, group)}: its pages end before its rows do`);
    let held = NOTHING;
    for (let position = start; cursor.row < cursor.endRow;) {
      if (position === likelyEnd || position > likelyEnd + LONGEST_DICTIONARY_HEADER) throw cutShort();
      const bytes = unpadded(held);
      const [header, headerSize] = this.within(cursor, () => parseStruct(bytes));
      const isWhole = headerSize <= bytes.length;
      const needed = isWhole
        ? headerSize + this.within(cursor, () => header.count(3))
        : 2 * bytes.length + 64;
      if (isWhole && needed <= bytes.length) {
        this.within(cursor, () => {
          this.addPage(cursor, header, partOf(held, headerSize, needed));
        });
        [held, position] = [held.subarray(needed), position + needed];
        if (this.pages.length >= MOST_PAGES || this.expandedBytes > 4 * this.windowBytes) this.decode();
        continue;
      }
      const left = group.limit - position;
      if (left < (isWhole ? needed : bytes.length + 1) || needed >= 2 ** 31 - MIB) throw cutShort();
      held = this.reserve(Math.min(left, needed), Math.min(left, likelyEnd - position));
      yield { into: unpadded(held), position };
    }
  }

  flush(): void {
    this.decode();
    this.used = 0;
  }

  close(): void {
    if (this.room) dispose(this.room);
  }

  private within<Result>({ target, group }: Cursor, step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      throw attribute(error, placeInWords(target.leaf, group));
    }
  }

  /** Padded room for at least `needed` bytes, and up to `useful`. */
  private reserve(needed: number, useful: number): Buffer {
    const free = (): number => this.window.length - 2 * PADDING - this.used;
    if (free() < Math.max(needed, Math.min(useful, this.windowBytes / 4))) this.flush();
    // Where pages are large, each thread still gets two.
    const size = Math.max(needed, this.windowBytes, Math.min(2 * addon.getThreads() * needed, 32 * MIB));
    if (this.used === 0 && free() < size && this.window.length < this.fileBytes + 2 * PADDING) {
      this.close();
      this.room = allocate([Math.min(size, this.fileBytes) + 2 * PADDING], UINT8);
      this.window = Buffer.from((this.room.data as Uint8Array).buffer);
    }
    const count = Math.max(needed, Math.min(useful, free()));
    return partOf(this.window, this.used, (this.used += count));
  }

  private addPage(cursor: Cursor, header: Struct, body: Buffer): void {
    const { target, row, endRow } = cursor;
    const type = header.count(1);
    const isDictionary = type === PageType.dictionary;
    if (!isDictionary && type !== PageType.data && type !== PageType.dataV2) return;
    const own = header.struct(5 + type);
    if (!own) throw damaged('a page has no header');
    const isSecond = type === PageType.dataV2;
    const count = own.count(1);
    const encoding = isDictionary ? PLAIN : own.count(isSecond ? 4 : 2);
    const levelEncoding = type === PageType.data && target.leaf.depth > 0 ? own.count(3) : RUNS;
    if (encoding > LAST_ENCODING || (levelEncoding !== RUNS && levelEncoding !== BIT_PACKED))
      throw unsupported(
        target.leaf.name,
        `has encoding number ${encoding > LAST_ENCODING ? encoding : levelEncoding}`,
      );
    // In the second version, the levels come first and are not compressed.
    const levelStart = isSecond ? own.count(6) : 0;
    const levelEnd = isSecond ? levelStart + own.count(5) : 0;
    const [size, stored] = [header.count(2) - levelEnd, body.length - 2 * PADDING - levelEnd];
    const codec = isSecond && own.flag(7) === false ? Codec.none : cursor.codec;
    if (
      Math.min(size, stored) < 0 ||
      Math.max(size, count) >= 2 ** 31 - MIB ||
      size > Math.min(RATIOS[codec] * (stored + 1), Math.max(LARGEST_USUAL_PAGE, stored, cursor.fullSize))
    )
      throw damaged("a page's size is not valid");
    if (!isDictionary && count > cursor.rowsLeft) throw damaged('its pages have more rows than it has');
    if (codec !== Codec.none && size > Math.max(this.maxBytes, MIB)) throw tooLarge(this.maxBytes);
    const isForZlib = codec === Codec.gzip || codec === Codec.brotli;
    const taken = isDictionary ? 0 : Math.min(count, endRow - row);
    const crc = header.number(4);
    this.pages.push({
      slot: target.slot,
      startsChunk: cursor.isFirst,
      isDictionary,
      codec: isForZlib ? Codec.none : codec,
      encoding,
      levelEncoding,
      count,
      taken,
      size,
      bytes: isForZlib ? inflated(body.subarray(levelEnd), codec, size) : body.subarray(levelEnd),
      levels: isSecond ? partOf(body, levelStart, levelEnd) : undefined,
      checked: crc === undefined ? undefined : body,
      crc: (crc ?? 0) >>> 0,
      target: target.values,
      gaps: target.gaps,
      row,
    });
    this.owners.push(cursor);
    if (isForZlib || isDictionary) this.expandedBytes += size;
    [cursor.isFirst, cursor.row] = [false, row + taken];
    if (!isDictionary) cursor.rowsLeft -= count;
  }

  private decode(): void {
    const { pages, owners } = this;
    if (pages.length === 0) return;
    [this.pages, this.owners, this.expandedBytes] = [[], [], 0];
    const findings = new Int32Array(pages.length);
    const failure = native.decodePages(this.handle, pages, findings);
    if (failure) {
      const { target, group } = owners[failure.page];
      throw attribute(damaged(failure.reason), placeInWords(target.leaf, group));
    }
    owners.forEach(({ target }, page) => (target.findings |= findings[page]));
  }
}
