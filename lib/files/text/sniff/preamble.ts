// The lines above a table are dropped, so each must be a title or a note, and none may be data.

import { ValueError } from '../../../base/errors.js';
import { Trait } from '../native.js';
import { SPACES } from '../settings.js';
import { narrowHeader } from './header.js';
import { Cell, Hash, type Row } from './row.js';
import { isProse } from './sample.js';
import type { Survey } from './survey.js';

/** What shows that the table starts where it does: the user's names, words above numbers, or only the rows' width. */
export type Evidence = 'names' | 'header' | 'width';

function holdsValue(row: Row): boolean {
  return (
    row.hasNumber ||
    row.some((kind, column) => kind === Cell.NumberLike && (row.traits(column) & Trait.Quantity) !== 0)
  );
}

/** Runs of adjacent rows with as many cells as each other. */
function blocksOf(rows: readonly Row[]): Row[][] {
  const blocks: Row[][] = [];
  rows.forEach((row, i) => {
    if (i > 0 && row.follows(rows[i - 1]) && row.filledWidth === rows[i - 1].filledWidth)
      blocks.at(-1)?.push(row);
    else blocks.push([row]);
  });
  return blocks;
}

/** A note, such as `Year,2024`, starts with its label, and is not one of several under a row of names. */
function rowOfOtherTable(above: readonly Row[], isSpaced: boolean): Row | undefined {
  for (const block of blocksOf(above)) {
    const [first, ...rest] = block;
    const isLoneTitle = first === above[0] && block.length === 1 && first.filledCount === 1;
    const isUnlabelled = (row: Row): boolean =>
      holdsValue(row) && (!row.has(Cell.Text) || (block.length > 1 && row.kind(0) === Cell.Number));
    const unlabelled = isLoneTitle ? undefined : block.find(isUnlabelled);
    if (unlabelled) return unlabelled;
    if (
      first.filledCount > 1 &&
      !holdsValue(first) &&
      rest.length > Number(isSpaced) &&
      rest.every(holdsValue)
    )
      return rest[0];
    // Notes each have a label of their own, and a log's rows start with a time or repeat one.
    const labels = new Set(block.map((row) => row.value(0).replace(/\d+/g, '0')));
    if (
      first.filledCount > 1 &&
      block.length > 2 &&
      2 * labels.size <= block.length &&
      rest.every(holdsValue)
    )
      return first;
  }
  return undefined;
}

/** With no header to end the titles, a line above could be the table's first, with fewer cells than the rest. */
function checkNarrowLines(survey: Survey, above: readonly Row[], adjacent: readonly Row[], start: Row): void {
  const isSpaced = survey.sample.dialect.delimiter === SPACES;
  const isCells = (row: Row): boolean =>
    row.filledCount > 1 && (isSpaced ? holdsValue(row) : !isProse(row, start));
  const isWord = (row: Row): boolean => row.width === 1 && !/\s/.test(row.value(0));
  const narrow = adjacent.filter(isCells);
  if (narrow.length === 1 && !isSpaced && !holdsValue(narrow[0])) throw narrowHeader(narrow[0], survey);
  const row =
    (narrow.length > Number(isSpaced) ? narrow[0] : undefined) ??
    blocksOf(above).find(
      (block) => block.length > 1 + Number(isSpaced) && block.every(isCells) && !survey.hasValues,
    )?.[0] ??
    (survey.hasText &&
    2 * above.length >= survey.rows.length &&
    above.length > 1 &&
    !above.every((each) => survey.spans(each))
      ? above[0]
      : undefined) ??
    (survey.hasText && (adjacent.length > 1 || survey.leastWidth === 2)
      ? adjacent.find((each) => isWord(each) || (survey.spans(each) && survey.leastWidth === 2))
      : undefined);
  if (!row) return;
  const asRow = survey.spans(row)
    ? 'header: true'
    : `shortRows: 'pad'${row.width === 1 ? ', or for one column delimiter: null,' : ''}`;
  throw new ValueError(
    `line ${row.line}: ${row.excerpt()} may be a title, or a part of the table, whose line ${start.line} has ${start.width} cells; give skiprows: ${start.line - 1} to drop the lines above that one, or ${asRow} to read them`,
  );
}

/**
 * Throws if a line above `start`, the table's first row, could be data. Where the user named the columns, only
 * rows of this very table count. Returns the first note that holds a number, which is worth a warning.
 */
export function checkPreamble(survey: Survey, start: Row, evidence: Evidence): Row | undefined {
  const above = survey.rows.filter(({ line, hash }) => line < start.line && hash === Hash.None);
  if (above.length === 0) return undefined;
  const isSpaced = survey.sample.dialect.delimiter === SPACES;
  const lastGap = [...above, start].findLastIndex((row, i) => i > 0 && !row.follows(above[i - 1]));
  if (evidence === 'width') checkNarrowLines(survey, above, above.slice(Math.max(0, lastGap)), start);
  const isWholeRow = (row: Row): boolean =>
    !isSpaced &&
    !row.hasNumber &&
    survey.spans(row) &&
    row.filledCount >= Math.max(2, survey.leastWidth) &&
    !isProse(row, start);
  const data =
    above.find((row) => evidence !== 'names' && isWholeRow(row)) ??
    above.find((row, i) => survey.isReadable(row) && (i >= lastGap || !row.has(Cell.Text))) ??
    (evidence === 'names' ? undefined : rowOfOtherTable(above, isSpaced));
  if (data) {
    throw new ValueError(
      `line ${data.line}: ${data.excerpt()} may be data, but it is above the table that starts at line ${start.line}; give skiprows: ${start.line - 1} to drop it, or maxRows to read only the first rows`,
    );
  }
  const hasOwnCell = (row: Row): boolean =>
    row.filledCount > 1 &&
    row.some((kind, column) => kind === Cell.Number && row.byteOf(column, 'first') !== 32);
  return above.find((row) => (evidence === 'names' || isSpaced ? survey.isReadable(row) : hasOwnCell(row)));
}
