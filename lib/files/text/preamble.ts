// The lines above a table are dropped, so each must be a title or a note, and none may be data.

import { describe, ValueError } from '../../base/errors.js';
import { Cell, isAmount } from './cells.js';
import type { SampleRow } from './sample.js';
import { Hash, SPACES } from './scanner.js';
import type { Survey } from './survey.js';

function holdsValue(row: SampleRow): boolean {
  return row.kinds.some(
    (kind: Cell, column) => kind === Cell.Number || (kind === Cell.NumberLike && isAmount(row.value(column))),
  );
}

/** Runs of adjacent rows with as many cells as each other. */
function blocksOf(rows: readonly SampleRow[]): SampleRow[][] {
  const blocks: SampleRow[][] = [];
  rows.forEach((row, i) => {
    if (i > 0 && row.follows(rows[i - 1]) && row.filledWidth() === rows[i - 1].filledWidth())
      blocks.at(-1)?.push(row);
    else blocks.push([row]);
  });
  return blocks;
}

/** A note, such as `Year,2024`, starts with its label, and is not one of several under a row of names. */
function rowOfOtherTable(above: readonly SampleRow[], isProse: boolean): SampleRow | undefined {
  for (const block of blocksOf(above)) {
    const [first, ...rest] = block;
    const isLoneTitle = first === above[0] && block.length === 1 && first.filledCount() === 1;
    const isUnlabelled = (row: SampleRow): boolean =>
      holdsValue(row) && (!row.has(Cell.Text) || (block.length > 1 && row.kind(0) === Cell.Number));
    const unlabelled = isLoneTitle ? undefined : block.find(isUnlabelled);
    if (unlabelled) return unlabelled;
    const isTable =
      first.filledCount() > 1 &&
      !holdsValue(first) &&
      rest.length > Number(isProse) &&
      rest.every(holdsValue);
    if (isTable) return rest[0];
  }
  return undefined;
}

/**
 * Throws if a line above `start`, the table's first row, could be data. Where the user named the columns, only
 * rows of this very table count. Returns the first note that holds a number, which is worth a warning.
 */
export function checkPreamble(survey: Survey, start: SampleRow, isNamed: boolean): SampleRow | undefined {
  const above = survey.rows.filter(({ line, hash }) => line < start.line && hash === Hash.None);
  const isProse = survey.sample.delimiter === SPACES;
  const lastGap = [...above, start].findLastIndex((row, i) => i > 0 && !row.follows(above[i - 1]));
  const data =
    above.find((row, i) => survey.isReadable(row) && (i >= lastGap || !row.has(Cell.Text))) ??
    (isNamed ? undefined : rowOfOtherTable(above, isProse));
  if (data) {
    throw new ValueError(
      `line ${data.line}: ${describe(data.text.excerpt(data.start))} may be data, but it is above the table that starts at line ${start.line}; give skiprows: ${start.line - 1} to drop it, or maxRows to read only the first rows`,
    );
  }
  const hasOwnCell = (row: SampleRow): boolean =>
    row.filledCount() > 1 &&
    row.kinds.some((kind: Cell, column) => kind === Cell.Number && !row.value(column).startsWith(' '));
  return above.find((row) => (isNamed || isProse ? survey.isReadable(row) : hasOwnCell(row)));
}
