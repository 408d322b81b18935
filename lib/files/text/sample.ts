// The first lines of a text, cut by one delimiter, with the kind of each cell.

import { Cell, kindIn } from './cells.js';
import { isSurelyRow } from './hash-lines.js';
import { Row } from './row.js';
import { MOST_SAMPLE_ROWS } from './sample-extent.js';
import { Hash, Scanner } from './scanner.js';
import type { TableSettings } from './settings.js';
import { LINE_END, type TextBuffer } from './text-buffer.js';

/** The text up to `end`, which starts at line `firstLine`. */
export interface FirstLines {
  readonly text: TextBuffer;
  readonly end: number;
  readonly firstLine: number;
  readonly isWholeText: boolean;
}

export class SampleRow extends Row {
  readonly kinds: Uint8Array;
  readonly hash: Hash;
  readonly hasStrayQuote: boolean;
  /** The line after its last. */
  readonly nextLine: number;
  readonly hasNumber: boolean;

  constructor(
    scanned: Scanner,
    readonly line: number,
    missing: ReadonlySet<string>,
  ) {
    super(scanned.text);
    ({ start: this.start, width: this.width, hash: this.hash, hasStrayQuote: this.hasStrayQuote } = scanned);
    this.bounds = scanned.bounds.slice(0, 2 * this.width);
    this.nextLine = line + scanned.lines;
    this.kinds = new Uint8Array(this.width).map((_, column) =>
      this.hasStrayQuote ? Cell.Text : this.kindAt(column, missing),
    );
    this.hasNumber = this.has(Cell.Number);
  }

  kind(column: number): Cell {
    return kindIn(this.kinds, column);
  }

  has(kind: Cell): boolean {
    return this.kinds.includes(kind);
  }

  /** How many cells are not blank. */
  filledCount(): number {
    return this.kinds.reduce((count, kind: Cell) => count + Number(kind !== Cell.Blank), 0);
  }

  /** Whether no line lies between it and `above`. */
  follows(above: SampleRow | undefined): boolean {
    return above?.nextLine === this.line;
  }
}

export interface Sample {
  readonly delimiter: string;
  /** Without blank rows and comments. */
  readonly rows: readonly SampleRow[];
  /** The commonest number of cells among the rows that have numbers. */
  readonly width: number;
  /** The last lines with a `#` above the first number, which may yet be rows. */
  readonly hashLines: readonly SampleRow[];
  /** The comment above a line, as names: without its marker, and with it, since that may be a name. */
  namesAbove(line: number): SampleRow[];
}

function commonestWidth(rows: readonly SampleRow[]): number {
  const votes = new Map<number, number>();
  const voters = rows.some((row) => row.hasNumber) ? rows.filter((row) => row.hasNumber) : rows;
  for (const { width, hasStrayQuote } of voters)
    if (!hasStrayQuote) votes.set(width, (votes.get(width) ?? 0) + 1);
  // A header settles a tie.
  for (const [width, count] of votes)
    if (rows.some((row) => row.width === width && !row.hasNumber)) votes.set(width, count + 0.5);
  return [...votes].sort((a, b) => b[1] - a[1]).at(0)?.[0] ?? 0;
}

/** The characters of ASCII other than letters, digits, quotes and the line end. */
function isMarkerCode(code: number): boolean {
  return code !== LINE_END && /[^\w"'\P{ASCII}]/u.test(String.fromCharCode(code));
}

export function cutSample(lines: FirstLines, delimiter: string, settings: TableSettings): Sample {
  const { text, end } = lines;
  const { comments, missing, maxRows, skipFooter = 0 } = settings;
  const scanner = new Scanner(text, delimiter, comments);
  const rows: SampleRow[] = [];
  const hashStarts: [start: number, line: number][] = [];
  /** Where the comment above each row starts, by the row's line. */
  const commentStarts = new Map<number, number>();
  let comment: number | undefined;
  let [at, line, numbered] = [0, lines.firstLine, 0];
  // What follows the rows that are wanted may be another table.
  for (
    ;
    at < end && rows.length < MOST_SAMPLE_ROWS && numbered <= maxRows;
    at = scanner.next, line += scanner.lines
  ) {
    if (!scanner.scan(at, end) || (scanner.hasStrayQuote && scanner.lines > 1)) break;
    const isComment = scanner.hash === Hash.None ? scanner.isBlank : !isSurelyRow(scanner, missing);
    if (isComment && numbered > 0) continue;
    if (comment !== undefined && (!isComment || scanner.hash !== Hash.None)) commentStarts.set(line, comment);
    if (!isComment) {
      const row = new SampleRow(scanner, line, missing);
      rows.push(row);
      numbered += Number(row.hasNumber);
      comment = undefined;
    } else if (scanner.hash !== Hash.None) {
      comment = at;
      if (hashStarts.push([at, line]) > MOST_SAMPLE_ROWS) commentStarts.delete(hashStarts.splice(0, 1)[0][1]);
    } else if (comments && /[^\s,;|]/.test(text.excerpt(at))) {
      comment = at;
    }
  }
  if (lines.isWholeText && at === end)
    rows.length = Math.max(Math.min(1, rows.length), rows.length - skipFooter);

  const hashLines = hashStarts.map(
    ([start, first]) => (scanner.scan(start, end), new SampleRow(scanner, first, missing)),
  );
  const namesAbove = (below: number): SampleRow[] => {
    const start = commentStarts.get(below);
    if (start === undefined) return [];
    let afterMarker = start;
    while (isMarkerCode(text.codes[afterMarker])) afterMarker++;
    const names = new Scanner(text, delimiter, []);
    return [afterMarker, start].flatMap((from) =>
      names.scanCells(from, text.nextLine(from)) && !names.isBlank
        ? new SampleRow(names, below - 1, missing)
        : [],
    );
  };
  return { delimiter, rows, width: commonestWidth(rows), hashLines, namesAbove };
}
