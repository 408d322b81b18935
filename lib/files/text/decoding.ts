// Bytes to UTF-8, from whatever encoding the first of them show.

import { describe, expected, ValueError } from '../../base/errors.js';
import { iconv } from '../libraries.js';

const SAMPLE_BYTES = 64 * 1024;

/** UTF-32's come first, as one of them starts like UTF-16's. */
const BYTE_ORDER_MARKS = Object.entries({
  'utf-32le': 'fffe0000',
  'utf-32be': '0000feff',
  'utf-8': 'efbbbf',
  'utf-16le': 'fffe',
  'utf-16be': 'feff',
});

const NOT_TEXT = Object.entries({
  '504b0304': 'it is a zip archive, such as a workbook or an .npz; save it as CSV',
  d0cf11e0: 'it is a workbook; save it as CSV',
  '1f8b': 'it is compressed with gzip twice over; expand it first',
  '5041523115': 'it is a Parquet file, which loadColumns reads',
  '934e554d5059': 'it is a .npy file, which np.load reads',
});

/** Numbers are the same bytes in every code page, so only a column's name depends on which it is. */
const ASSUMED_CODE_PAGE = 'windows-1252';
const OTHER_CODE_PAGES = [
  ...[1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((number) => `windows-${number}`),
  ...['cp437', 'cp850', 'cp852', 'cp866', 'iso-8859-2', 'iso-8859-15', 'koi8-r', 'macintosh'],
  ...['shift_jis', 'gbk', 'big5', 'euc-kr'],
];

export function checkEncoding(name: string): string {
  if ((iconv().encodingExists as (name: string) => boolean)(name)) return name;
  throw new ValueError(
    expected('encoding', "a known one, such as 'utf-8' or 'windows-1251'", describe(name)),
  );
}

function isUtf8(sample: Buffer, isWhole: boolean): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(sample, { stream: !isWhole });
    return true;
  } catch {
    return false;
  }
}

/** A byte-order mark outranks the `encoding` option, since it is the file's own word. */
function findEncoding(sample: Buffer, given: string | undefined, isWhole: boolean): string {
  const start = sample.toString('hex', 0, 8);
  const [, cause] = NOT_TEXT.find(([signature]) => start.startsWith(signature)) ?? [];
  if (cause) throw new ValueError(`not a text file: ${cause}`);
  const [known = given] = BYTE_ORDER_MARKS.find(([, mark]) => start.startsWith(mark)) ?? [];
  if (known !== undefined) return known;
  if (sample.includes(0)) {
    // In UTF-16, one byte of each digit is zero.
    const zeros = [0, 0];
    sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
    if (Math.abs(zeros[0] - zeros[1]) > sample.length / 8)
      return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';
    throw new ValueError('not a text file: it has zero bytes; if it is text, give its encoding');
  }
  return isUtf8(sample, isWhole) ? 'utf-8' : ASSUMED_CODE_PAGE;
}

export class Decoding {
  private held: Buffer[] = [];
  private heldBytes = 0;
  private decoder: { write(bytes: Buffer): string; end(): string | undefined } | undefined;
  private assumed = false;
  private started = false;
  /** The first half of a pair, which has no UTF-8 by itself. */
  private surrogate = '';
  /** Whether the encoding has turned out to be UTF-8. */
  isUnchanged = false;
  /** Whether a U+FFFD in the text may stand for bytes that could not be decoded. */
  hasBadBytes = false;

  /** With `decidesAtOnce`, the first bytes settle the encoding, however few they are. */
  constructor(
    private readonly given: string | undefined,
    private readonly decidesAtOnce: boolean,
  ) {}

  /** These bytes as UTF-8, as far as that is known yet. */
  push(chunk: Uint8Array, last: boolean): Uint8Array {
    if (this.isUnchanged) return chunk;
    let bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    if (!this.decoder) {
      this.held.push(Buffer.from(bytes));
      this.heldBytes += bytes.length;
      if (this.heldBytes < SAMPLE_BYTES && !last && !this.decidesAtOnce) return chunk.subarray(0, 0);
      bytes = Buffer.concat(this.held.splice(0));
      const isWhole = last && bytes.length < SAMPLE_BYTES;
      const encoding = findEncoding(bytes.subarray(0, SAMPLE_BYTES), this.given, isWhole);
      this.assumed = encoding === ASSUMED_CODE_PAGE && this.given === undefined;
      this.isUnchanged = /^utf-?8$/i.test(encoding);
      if (this.isUnchanged) return bytes.subarray(bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0);
      this.decoder = iconv().getDecoder(encoding);
    }
    let text = this.surrogate + this.decoder.write(bytes) + (last ? (this.decoder.end() ?? '') : '');
    if (!this.started && text.startsWith('\ufeff')) text = text.slice(1);
    this.started ||= text !== '';
    this.hasBadBytes ||= text.includes('\ufffd');
    this.surrogate = !last && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    return Buffer.from(this.surrogate ? text.slice(0, -1) : text);
  }

  /** What `name` would have been read as, in each code page that the file may be in. */
  spellingsOf(name: string): string[] {
    if (!this.assumed) return [name];
    const { decode, encode } = iconv();
    const cases = [name, name.toLowerCase(), name.toUpperCase()];
    const misread = OTHER_CODE_PAGES.flatMap((page) =>
      cases
        .filter((text) => decode(encode(text, page), page) === text)
        .map((text) => decode(encode(text, page), ASSUMED_CODE_PAGE)),
    );
    return [name, ...misread];
  }
}
