// Bytes to UTF-8, from whatever encoding they show. ASCII shows none, so the first other bytes decide, however late.

import { isAscii, isUtf8 } from 'node:buffer';
import { foldAll } from '../../../compute/numeric/fold-all.js';
import { UINT8 } from '../../../view/dtypes.js';
import { viewOfStorage } from '../../../view/view.js';
import { iconv } from '../../libraries.js';
import { findEncoding } from '../sniff/encoding.js';
import { CodePageDecoder, codePageOf, decoderFor, type Decoder } from './decoders.js';

const SAMPLE_BYTES = 64 * 1024;
const SHARED_BYTES = 2 ** 20;
const NOTHING = Buffer.alloc(0);

/** Numbers are the same bytes in every code page, so only names and texts depend on which it is. */
const ASSUMED_CODE_PAGE = 'windows-1252';
const OTHER_CODE_PAGES = [
  ...[1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((number) => `windows-${number}`),
  ...['cp437', 'cp850', 'cp852', 'cp866', 'iso-8859-2', 'iso-8859-15', 'koi8-r', 'macintosh'],
  ...['shift_jis', 'gbk', 'big5', 'euc-kr'],
];

function asciiLength(bytes: Buffer): number {
  // All threads share this, each in the bytes that it has just read.
  if (bytes.length >= SHARED_BYTES && Number(foldAll('max', viewOfStorage(bytes, UINT8))) < 0x80)
    return bytes.length;
  let at = 0;
  while (at < bytes.length && isAscii(bytes.subarray(at, at + SAMPLE_BYTES))) at += SAMPLE_BYTES;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return Math.min(at, bytes.length);
}

export class Decoding {
  /** Undefined while there has been only ASCII. */
  encoding: string | undefined;
  /** Why the texts beyond ASCII cannot be trusted, if so. */
  doubt: string | undefined;
  private held: Buffer[] = [];
  private heldBytes = 0;
  private hasStarted = false;
  private hasText = false;
  private decoder: Decoder | undefined;
  private assumed: { decoder: CodePageDecoder; high: number; inRuns: number } | undefined;

  /** With `decidesAtOnce`, the first bytes settle the encoding, however few they are. */
  constructor(
    private readonly given: string | undefined,
    private readonly decidesAtOnce: boolean,
  ) {}

  /** Whether the next bytes will come back as they are, or a part of them. */
  get isUnchanged(): boolean {
    return !this.decoder;
  }

  /** These bytes as UTF-8, as far as that is known yet. The result lasts until the next call. */
  push(chunk: Uint8Array, last: boolean): Uint8Array {
    let bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    const hasCome = this.heldBytes + bytes.length >= SAMPLE_BYTES || last;
    const canGoOn = this.hasStarted
      ? this.heldBytes === 0 || bytes.includes(10) || bytes.includes(13)
      : this.decidesAtOnce;
    if (!hasCome && !canGoOn) return this.hold(bytes);
    if (this.heldBytes > 0) bytes = Buffer.concat([...this.held.splice(0), bytes]);
    this.heldBytes = 0;
    if (!this.hasStarted) {
      this.hasStarted = true;
      this.encoding = findEncoding(bytes.subarray(0, SAMPLE_BYTES), this.given);
      if (this.encoding !== undefined) this.decoder = decoderFor(this.encoding);
    }
    if (this.encoding === undefined) {
      const ascii = asciiLength(bytes);
      const sample = bytes.subarray(ascii, ascii + SAMPLE_BYTES);
      if (sample.length === 0) return bytes;
      const mustWait = !last && sample.length < SAMPLE_BYTES && !sample.includes(10) && !sample.includes(13);
      if (mustWait) return (this.hold(sample), bytes.subarray(0, ascii));
      this.decide(sample);
    }
    return this.withoutMark(this.decoded(bytes, last));
  }

  /** What `name` would have been read as, in each code page that the file may be in. */
  spellingsOf(name: string): string[] {
    if (this.encoding !== ASSUMED_CODE_PAGE || /^\p{ASCII}*$/u.test(name)) return [name];
    const { decode, encode } = iconv();
    const cases = [name, name.toLowerCase(), name.toUpperCase()];
    const misread = OTHER_CODE_PAGES.flatMap((page) =>
      cases
        .filter((text) => decode(encode(text, page), page) === text)
        .map((text) => decode(encode(text, page), ASSUMED_CODE_PAGE)),
    );
    return [name, ...misread];
  }

  close(): void {
    this.decoder?.close?.();
  }

  private hold(bytes: Buffer): Buffer {
    this.held.push(Buffer.from(bytes));
    this.heldBytes += bytes.length;
    return NOTHING;
  }

  /** Text in a code page is seldom valid UTF-8 by chance, so a few bad bytes among good ones are just damage. */
  private decide(sample: Buffer): void {
    this.encoding = 'utf-8';
    if (isUtf8(sample)) return;
    const decoder = new CodePageDecoder(codePageOf(ASSUMED_CODE_PAGE) as Uint16Array);
    decoder.decode(sample);
    const [high, valid] = decoder.counts;
    if (2 * valid > high) decoder.close();
    else
      [this.encoding, this.decoder, this.assumed] = [
        ASSUMED_CODE_PAGE,
        decoder,
        { decoder, high: 0, inRuns: 0 },
      ];
  }

  private decoded(bytes: Buffer, last: boolean): Uint8Array {
    const { assumed } = this;
    const utf8 = this.decoder?.decode(bytes, last) ?? bytes;
    if (!assumed) return utf8;
    const [high, valid, inRuns] = assumed.decoder.counts;
    [assumed.high, assumed.inRuns] = [assumed.high + high, assumed.inRuns + inRuns];
    if (valid > 3 && 2 * valid > high)
      this.doubt =
        "a part of the file is UTF-8, and a part is not; mend it, or give encoding: 'utf-8' to be shown where";
    // Western words have a letter or two beyond ASCII, and not several in a row.
    if (assumed.inRuns > 1 && 6 * assumed.inRuns > assumed.high)
      this.doubt ??=
        "the file is neither UTF-8 nor Western text; give its encoding, such as 'windows-1251', 'gbk' or 'shift_jis'";
    return utf8;
  }

  private withoutMark(utf8: Uint8Array): Uint8Array {
    const isFirst = !this.hasText;
    this.hasText ||= utf8.length > 0;
    return isFirst && utf8[0] === 0xef && utf8[1] === 0xbb && utf8[2] === 0xbf ? utf8.subarray(3) : utf8;
  }
}
