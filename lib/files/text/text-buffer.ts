// Text that is waiting to be read, as character codes. They lie outside V8's heap, so no length of row can
// exhaust it, and V8 reads them several times as fast as a string.

import { allocate } from '../../memory/allocate.js';
import { UINT8 } from '../../view/dtypes.js';

export const LINE_END = '\n'.charCodeAt(0);

/** DOS programs end a file with Ctrl-Z. Each becomes a line feed. */
const LINE_ENDS = ['\n', '\r\n', '\r', '\x1a', '\x85', '\u2028', '\u2029'];
// eslint-disable-next-line no-control-regex
const OTHER_LINE_END = /\r\n?|[\x1a\x85\u2028\u2029]/g;

export class TextBuffer {
  codes: Uint16Array = new Uint16Array(0);
  length = 0;
  /** Just after the last line end. */
  wholeLines = 0;
  private bytes: Buffer = Buffer.alloc(0);

  /** At each line feed, which of LINE_ENDS it was. */
  private spellings = new Uint8Array(0);

  append(given: string): void {
    const most = this.length + given.length;
    if (most > this.codes.length) this.grow(most + (most >> 1));
    this.spellings.fill(0, this.length, most);
    let saved = 0;
    const text = given.replace(OTHER_LINE_END, (end, at: number) => {
      this.spellings[this.length + at - saved] = LINE_ENDS.indexOf(end);
      saved += end.length - 1;
      return '\n';
    });
    const needed = this.length + text.length;
    this.bytes.write(text, 2 * this.length, 'utf16le');
    const lastEnd = text.lastIndexOf('\n');
    if (lastEnd >= 0) this.wholeLines = this.length + lastEnd + 1;
    this.length = needed;
  }

  /** Forgets the first `count` characters, which are whole lines. */
  drop(count: number): void {
    if (count === 0) return;
    this.codes.copyWithin(0, count, this.length);
    this.spellings.copyWithin(0, count, this.length);
    this.length -= count;
    this.wholeLines -= count;
  }

  slice(start: number, end: number): string {
    return this.bytes.toString('utf16le', 2 * start, 2 * end);
  }

  /** With each line end as the file has it. */
  original(start: number, end: number): string {
    return this.slice(start, end).replace(/\n/g, (_, at: number) => LINE_ENDS[this.spellings[start + at]]);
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
    const spellings = new Uint8Array(capacity);
    spellings.set(this.spellings.subarray(0, this.length));
    [this.codes, this.bytes, this.spellings] = [codes, Buffer.from(buffer), spellings];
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
