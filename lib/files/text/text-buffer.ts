// Text that is waiting to be read, as character codes. They lie outside V8's heap, so no length of row can
// exhaust it, and V8 reads them several times as fast as a string.

import { allocate } from '../../memory/allocate.js';
import { UINT8 } from '../../view/dtypes.js';

export const LINE_END = '\n'.charCodeAt(0);

export class TextBuffer {
  codes: Uint16Array = new Uint16Array(0);
  length = 0;
  /** Just after the last line end. */
  wholeLines = 0;
  private bytes: Buffer = Buffer.alloc(0);

  append(text: string): void {
    const needed = this.length + text.length;
    if (needed > this.codes.length) this.grow(needed + (needed >> 1));
    this.bytes.write(text, 2 * this.length, 'utf16le');
    const lastEnd = text.lastIndexOf('\n');
    if (lastEnd >= 0) this.wholeLines = this.length + lastEnd + 1;
    this.length = needed;
  }

  /** Forgets the first `count` characters, which are whole lines. */
  drop(count: number): void {
    if (count === 0) return;
    this.codes.copyWithin(0, count, this.length);
    this.length -= count;
    this.wholeLines -= count;
  }

  slice(start: number, end: number): string {
    return this.bytes.toString('utf16le', 2 * start, 2 * end);
  }

  /** Where the line after the one at `at` starts. */
  nextLine(at: number): number {
    const { codes } = this;
    while (codes[at] !== LINE_END) at++;
    return at + 1;
  }

  /** Enough of the line at `start` for a message. */
  excerpt(start: number): string {
    return this.slice(start, Math.min(this.nextLine(start) - 1, start + 64));
  }

  startsWith(text: string, at: number): boolean {
    for (let i = 0; i < text.length; i++) if (this.codes[at + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  private grow(capacity: number): void {
    const { buffer } = allocate([2 * capacity], UINT8).data as Uint8Array;
    const codes = new Uint16Array(buffer);
    codes.set(this.codes.subarray(0, this.length));
    [this.codes, this.bytes] = [codes, Buffer.from(buffer)];
  }
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** What `trim` removes. */
export function isWhite(code: number): boolean {
  if (code < 0x80) return code === 32 || (code >= 9 && code <= 13);
  return /\s/.test(String.fromCharCode(code));
}

export function areWhite(codes: Uint16Array, start: number, end: number): boolean {
  while (start < end && isWhite(codes[start])) start++;
  return start === end;
}
