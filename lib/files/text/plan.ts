// How to read a table, from its first lines.

import { Cell } from './cells.js';
import { findDelimiter } from './delimiter.js';
import { findLayout, wantedNames, type Layout } from './layout.js';
import { NumberReader } from './numbers.js';
import { cutSample, type FirstLines, type SampleRow } from './sample.js';
import type { TableSettings } from './settings.js';

export interface Plan extends Layout {
  readonly numbers: NumberReader;
  /** They can be looked at only until the first row is read. */
  readonly firstRows: readonly SampleRow[];
}

/** So many settle the decimal mark, however wide the rows are. */
const MOST_CELLS_CONSULTED = 50_000;

/** Excel's way of naming the delimiter, on a line of its own. */
export function declaredDelimiter(line: string): string | undefined {
  return /^"?sep=([^"\d\ufeff])"?[,;\t]*$/i.exec(line)?.[1];
}

/** The cells that could show a decimal mark, in the flagged columns. */
function cellsWithMarks(rows: readonly SampleRow[], flags: Uint8Array): string[] {
  const cells: string[] = [];
  for (const row of rows) {
    for (let column = 0; column < flags.length && cells.length < MOST_CELLS_CONSULTED; column++)
      if (flags[column] === 1 && row.kind(column) === Cell.Number && !row.isWholeAt(column))
        cells.push(row.value(column));
  }
  return cells;
}

export function makePlan(
  lines: FirstLines,
  settings: TableSettings,
  spellingsOf: (name: string) => readonly string[],
): Plan {
  const sample =
    settings.delimiter === undefined
      ? findDelimiter(lines, settings, wantedNames(settings, spellingsOf))
      : cutSample(lines, settings.delimiter, settings);
  const layout = findLayout(sample, settings, spellingsOf);
  const data = sample.rows.filter((row) => row.line >= layout.dataLine && row.fits(layout.width));
  const numbers = new NumberReader(settings, sample.delimiter !== ';');
  const isRead = new Uint8Array(layout.width);
  for (const column of layout.columns) isRead[column] = 1;
  const isOther = layout.columnKinds.map((kind: Cell, column) =>
    Number(kind === Cell.Number && isRead[column] === 0),
  );
  // The columns that are read speak first.
  for (const flags of [isRead, isOther]) numbers.learnFrom(cellsWithMarks(data, flags));
  return { ...layout, numbers, firstRows: data };
}
