// Texts as bytes outside the JS heap. A string is made only for one that is asked for.

import { constants } from 'node:buffer';
import { memoryError } from '../base/errors.js';
import { checkRoomForStrings } from '../base/heap.js';

/** The addon reads this far past a text's end. */
export const TEXT_PADDING = 16;

/** A JS string may have half of a pair of surrogates. That is stored as UTF-8 would store its number. */
export const SURROGATE_LEAD = 0xed;

function withSurrogates(bytes: Buffer): string {
  let [text, done] = ['', 0];
  for (let at = bytes.indexOf(SURROGATE_LEAD); at >= 0; at = bytes.indexOf(SURROGATE_LEAD, done)) {
    text += bytes.toString('utf8', done, at);
    text += String.fromCharCode(0xd000 | ((bytes[at + 1] & 63) << 6) | (bytes[at + 2] & 63));
    done = at + 3;
  }
  return text + bytes.toString('utf8', done);
}

/** Nothing changes a list once it is made. One that an array refers to is sorted, and has no text twice. */
export class TextList {
  readonly length: number;
  private readonly buffer: Buffer;

  /** `bounds` has a start and an end for each text. A start beyond the end marks a missing one. */
  constructor(
    readonly bytes: Uint8Array,
    readonly bounds: Uint32Array,
  ) {
    this.length = bounds.length / 2;
    this.buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  isMissingAt(index: number): boolean {
    return this.bounds[2 * index] > this.bounds[2 * index + 1];
  }

  at(index: number): string | null {
    const [start, end] = [this.bounds[2 * index], this.bounds[2 * index + 1]];
    if (start > end) return null;
    if (end - start > constants.MAX_STRING_LENGTH)
      throw memoryError(`a text of ${end - start} bytes is longer than a JS string may be`);
    const text = this.buffer.toString('utf8', start, end);
    return text.includes('\ufffd') ? withSurrogates(this.buffer.subarray(start, end)) : text;
  }

  /** Call before making strings of so many. */
  checkRoomFor(count: number): void {
    checkRoomForStrings(count, (count / this.length) * this.bytes.length);
  }

  toArray(): (string | null)[] {
    this.checkRoomFor(this.length);
    return Array.from({ length: this.length }, (_, index) => this.at(index));
  }
}
