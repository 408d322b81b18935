// From one encoding to UTF-8. What cannot be decoded becomes the byte FF, which no UTF-8 has, so that it is an error
// only in a cell that is read.

import { runRoutine } from '../../../addon/routines.js';
import { allocate } from '../../../memory/allocate.js';
import { dispose } from '../../../memory/disposal.js';
import { FLOAT64, UINT16, UINT8 } from '../../../view/dtypes.js';
import { viewOfStorage, type View } from '../../../view/view.js';
import { iconv } from '../../libraries.js';

/** Each result lasts until the next call. */
export interface Decoder {
  decode(bytes: Buffer, last: boolean): Uint8Array;
  close?(): void;
}

const REPLACEMENT = Buffer.from('\ufffd');

abstract class NativeDecoder implements Decoder {
  private room: View | undefined;

  abstract decode(bytes: Buffer, last: boolean): Uint8Array;

  close(): void {
    if (this.room) dispose(this.room);
  }

  protected run(
    routine: 'decodeCodePage' | 'decodeUtf16',
    bytes: Buffer,
    ...rest: (View | boolean)[]
  ): Uint8Array {
    if (!this.room || this.room.size < 3 * bytes.length) {
      this.close();
      this.room = allocate([3 * bytes.length + 64], UINT8);
    }
    const room = this.room.data as Uint8Array;
    return room.subarray(0, runRoutine(routine, this.room, viewOfStorage(bytes, UINT8), ...rest));
  }
}

export class CodePageDecoder extends NativeDecoder {
  /** Of the last bytes: those beyond ASCII, those of them that would be valid UTF-8, and those that follow three others. */
  readonly counts = new Float64Array(3);

  constructor(private readonly points: Uint16Array) {
    super();
  }

  decode(bytes: Buffer): Uint8Array {
    return this.run(
      'decodeCodePage',
      bytes,
      viewOfStorage(this.points, UINT16),
      viewOfStorage(this.counts.fill(0), FLOAT64),
    );
  }
}

class Utf16Decoder extends NativeDecoder {
  private rest: Buffer = Buffer.alloc(0);

  constructor(private readonly isBigEndian: boolean) {
    super();
  }

  decode(given: Buffer, last: boolean): Uint8Array {
    const bytes = this.rest.length === 0 ? given : Buffer.concat([this.rest, given]);
    let end = last ? bytes.length : bytes.length & ~1;
    // The first half of a pair waits for the second.
    if (!last && bytes[end - (this.isBigEndian ? 2 : 1)] >> 2 === 0x36) end -= 2;
    this.rest = Buffer.from(bytes.subarray(end));
    return this.run('decodeUtf16', bytes.subarray(0, end), this.isBigEndian);
  }
}

class LibraryDecoder implements Decoder {
  private readonly decoder;
  private surrogate = '';

  constructor(encoding: string) {
    this.decoder = iconv().getDecoder(encoding, { stripBOM: false });
  }

  decode(bytes: Buffer, last: boolean): Uint8Array {
    let text = this.surrogate + this.decoder.write(bytes);
    // The library's decoder of CESU-8 starts its last text with the number 0.
    const ending: unknown = last ? this.decoder.end() : '';
    if (typeof ending === 'string') text += ending.replace(/^0(?=\ufffd$)/, '');
    this.surrogate = !last && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    const utf8 = Buffer.from(this.surrogate ? text.slice(0, -1) : text);
    for (let at = utf8.indexOf(REPLACEMENT); at >= 0; at = utf8.indexOf(REPLACEMENT, at))
      utf8.fill(0xff, at, at + 3);
    return utf8;
  }
}

/** What the bytes from 128 stand for, if the encoding has one letter for each byte and ASCII as it is. */
export function codePageOf(encoding: string): Uint16Array | undefined {
  const all = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  const letters = iconv().decode(all, encoding, { stripBOM: false });
  const isPage =
    letters.length === 256 &&
    letters.startsWith(all.toString('latin1', 0, 128)) &&
    /[^\ufffd]/.test(letters.slice(128));
  return isPage ? Uint16Array.from(letters.slice(128), (letter) => letter.charCodeAt(0)) : undefined;
}

/** Undefined for UTF-8. */
export function decoderFor(encoding: string): Decoder | undefined {
  const name = encoding.toLowerCase().replace(/[^a-z\d]/g, '');
  if (name.endsWith('utf8')) return undefined;
  if (['utf16le', 'utf16be', 'ucs2'].includes(name)) return new Utf16Decoder(name === 'utf16be');
  const points = codePageOf(encoding);
  return points ? new CodePageDecoder(points) : new LibraryDecoder(encoding);
}
