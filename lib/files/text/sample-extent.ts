// How many of the first lines decide a table's layout. They are the same lines however the text arrives.

import { QUOTE } from './row.js';
import { Hash, hashOfLine } from './scanner.js';
import { isDigit, isWhite, LINE_END, type TextBuffer } from './text-buffer.js';

export const MOST_SAMPLE_ROWS = 500;
const ENOUGH = { lines: 20, characters: 32 * 1024 };
/** Here a sample ends even if it has few rows. Before its first row, this much is forgotten at a time. */
const MOST_CHARACTERS = 8 * 1024 * 1024;
const DELIMITERS = [',', ';', '|'].map((text) => text.charCodeAt(0));

export class SampleExtent {
  /** Where the lines that have been looked at end. */
  end = 0;
  /** How many lines have been dropped from the start of the text. */
  linesDropped = 0;
  private lines = 0;
  private filled = 0;
  private characters = 0;
  private quotes = 0;

  constructor(
    private readonly text: TextBuffer,
    private readonly markers: readonly string[] | undefined,
  ) {}

  get linesSeen(): number {
    return this.linesDropped + this.lines;
  }

  /** Looks at the lines that have come, and says whether they are enough. */
  extend(): boolean {
    const { text } = this;
    while (this.end < text.wholeLines) {
      if (this.filled === 0 && this.end > MOST_CHARACTERS) {
        text.drop(this.end);
        this.linesDropped += this.lines;
        this.end = this.lines = 0;
      }
      const start = this.end;
      this.end = text.nextLine(start);
      this.lines++;
      if (this.mayHoldData(start)) this.count(start);
      if (this.isEnough()) return true;
    }
    return false;
  }

  private mayHoldData(start: number): boolean {
    const { text, markers } = this;
    const { codes } = text;
    let at = start;
    while (codes[at] !== LINE_END && (isWhite(codes[at]) || DELIMITERS.includes(codes[at]))) at++;
    if (codes[at] === LINE_END) return false;
    if (markers) return !markers.some((marker) => text.startsWith(marker, at));
    const hash = hashOfLine(text, start);
    if (hash !== Hash.Joined) return hash === Hash.None;
    const line = codes.subarray(at, this.end);
    return line.some(isDigit) && line.some((code) => code === 9 || DELIMITERS.includes(code));
  }

  private count(start: number): void {
    this.filled++;
    this.characters += this.end - start;
    for (let at = start; at < this.end; at++) if (this.text.codes[at] === QUOTE) this.quotes++;
  }

  private isEnough(): boolean {
    const { filled, characters, end } = this;
    if (filled > 0 && end - characters > MOST_CHARACTERS) return true;
    if (filled > 2 && characters > MOST_CHARACTERS / 2) return true;
    // An odd number of quotes suggests that a cell goes on.
    const isWhole = this.quotes % 2 === 0;
    return (
      isWhole && (filled >= MOST_SAMPLE_ROWS || (filled >= ENOUGH.lines && characters >= ENOUGH.characters))
    );
  }
}
