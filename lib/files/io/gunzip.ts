// Bytes that may be compressed with gzip, which their first two show.

import { ValueError } from '../../base/errors.js';
import { minizlib, type SyncGunzip } from '../libraries.js';

/** Few enough that even a bomb expands to only megabytes at a time. */
const SLICE_BYTES = 8 * 1024;
/** Tables seldom shrink below a twentieth, and deflate cannot go below a thousandth. */
const DEFAULT_LIMIT = { bytes: 256 * 2 ** 20, ratio: 200 };

export class Gunzip {
  private first: Buffer = Buffer.alloc(0);
  private isDecided = false;
  expands = false;
  private stream: SyncGunzip | undefined;
  private readonly expanded: Buffer[] = [];
  private failure: Error | undefined;
  private bytesIn = 0;
  private bytesOut = 0;

  constructor(private readonly maxBytes: number | undefined) {}

  /** The bytes that these stand for, in pieces. With `last`, the final piece says so. */
  *push(given: Uint8Array, last: boolean): Generator<[bytes: Uint8Array, last: boolean], void> {
    const bytes = this.isDecided ? given : this.decide(given, last);
    if (!this.expands) {
      yield [bytes, last];
      return;
    }
    for (let at = 0; at < bytes.length;) {
      const count = this.expand(bytes.subarray(at, at + SLICE_BYTES));
      [at, this.bytesIn] = [at + count, this.bytesIn + count];
      if (this.failure ?? this.expanded.length >= 64) yield [this.take(), false];
    }
    if (last) this.stream?.end();
    yield [this.take(), last];
  }

  close(): void {
    this.stream?.close();
  }

  private decide(given: Uint8Array, last: boolean): Uint8Array {
    const bytes = this.first.length === 0 ? given : Buffer.concat([this.first, given]);
    this.isDecided = last || bytes.length > 1 || (bytes.length === 1 && bytes[0] !== 0x1f);
    if (!this.isDecided) this.first = Buffer.from(bytes);
    this.expands = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return this.isDecided ? bytes : bytes.subarray(0, 0);
  }

  /** Says how many bytes it has taken. zlib stops at the zeros that pad a member on a tape, and more may follow those. */
  private expand(bytes: Uint8Array): number {
    if (!this.stream) {
      const start = bytes.findIndex((byte) => byte !== 0);
      if (start !== 0) return start < 0 ? bytes.length : start;
      this.stream = new (minizlib().Gunzip)({});
      this.stream.on('data', (piece: Buffer) => this.expanded.push(piece));
      this.stream.on('error', (error: unknown) => (this.failure ??= error as Error));
    }
    // A copy, since the caller reuses its buffer.
    this.stream.write(Buffer.from(bytes));
    const taken = this.stream.handle?.bytesWritten ?? bytes.length;
    if (taken === bytes.length) return taken;
    this.close();
    this.stream = undefined;
    return taken;
  }

  private take(): Buffer {
    if (this.failure) throw new ValueError(`the gzip data is damaged or cut short: ${this.failure.message}`);
    const bytes = Buffer.concat(this.expanded.splice(0));
    this.bytesOut += bytes.length;
    const limit = this.maxBytes ?? DEFAULT_LIMIT.bytes + DEFAULT_LIMIT.ratio * this.bytesIn;
    if (this.bytesOut > limit)
      throw new ValueError(`it expands to more than ${limit} bytes; raise maxBytes if you trust the file`);
    return bytes;
  }
}
