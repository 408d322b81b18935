// Which delimiter a table has, from its first lines.

import { describe, ValueError } from '../../base/errors.js';
import { bare, Cell } from './cells.js';
import { hasNames, type WantedNames } from './names.js';
import { cutSample, type FirstLines, type Sample, type SampleRow } from './sample.js';
import { NO_DELIMITER, SPACES } from './scanner.js';
import type { TableSettings } from './settings.js';
import { isDigit } from './text-buffer.js';

/** The earlier wins a tie: a comma may be a decimal mark, and a space may be padding. */
const DELIMITERS = ['\t', ';', '|', ','];

/** The right delimiter leaves the most digits in cells that are numbers. */
function digitsRead({ rows }: Sample): number {
  let total = 0;
  for (const row of rows) {
    for (let column = 0; row.width > 1 && column < row.width; column++) {
      if (row.kind(column) !== Cell.Number) continue;
      let digits = 0;
      for (let at = row.bounds[2 * column]; at < row.bounds[2 * column + 1]; at++)
        digits += Number(isDigit(row.text.codes[at]));
      total += Math.max(1, digits);
    }
  }
  return total;
}

function best(samples: readonly Sample[]): Sample | undefined {
  return samples
    .map((sample) => ({ sample, digits: digitsRead(sample) }))
    .sort((a, b) => b.digits - a.digits)
    .at(0)?.sample;
}

/** Spaces are in text too, so beside another delimiter they must leave nothing but numbers. */
function isAllNumbers({ rows, width }: Sample): boolean {
  const first = rows.findIndex((row) => row.hasNumber && row.width === width);
  const isFull = (row: SampleRow): boolean =>
    row.width === width && !row.has(Cell.Text) && !row.has(Cell.NumberLike);
  return (
    first >= 0 &&
    rows.slice(first).some(isFull) &&
    rows.slice(first + 1).every((row) => !row.hasNumber || isFull(row))
  );
}

/** Whether the line above the first number, under any delimiter, has a name for each cell of the rows below. */
function isShownByHeader(sample: Sample, all: readonly Sample[]): boolean {
  const { rows, width } = sample;
  const firstNumberLine = Math.min(
    ...all.map(
      (other) => other.rows.find((row) => row.hasNumber && row.width === other.width)?.line ?? Infinity,
    ),
  );
  const first = rows.findIndex(({ line }) => line >= firstNumberLine);
  if (first < 0) return false;
  const header = first > 0 ? rows[first - 1] : sample.namesAbove(rows[0].line).at(0);
  const fitting = rows.slice(first).filter((row) => row.fits(width));
  return (
    header?.width === width &&
    header.filledCount() > 1 &&
    rows[first].fits(width) &&
    2 * fitting.length > rows.length - first &&
    (rows[first].follows(header) || fitting.some((row) => row.hasNumber))
  );
}

/** Lines such as `1,5` or `1 234` are one number each, or two. The line above them tells which. */
function chooseWidth(whole: Sample, split: Sample, settings: TableSettings, wanted: WantedNames): Sample {
  const first = whole.rows.findIndex((row) => row.hasNumber);
  const cut = split.rows.filter(({ line }) => line >= whole.rows[first].line);
  if (cut.every(({ width }) => width === 1)) return whole;
  if (settings.decimal === ',' && split.delimiter === ',') return whole;
  const above = split.rows.at(-cut.length - 1);
  if (!above || (above.width > 1 && cut.some(({ width }) => width === above.width))) return split;
  const isNamed = first > 0 && hasNames(whole.rows[first - 1], wanted);
  if (isNamed || settings.header === true || cut.some(({ width }) => width !== split.width)) return whole;
  const row = whole.rows[first];
  const asOne = split.delimiter === ',' ? "decimal: ','" : 'header: true';
  throw new ValueError(
    `line ${row.line}, column 1: ${describe(bare(row.value(0)))} may be one number or ${split.width}; give ${asOne} for one, or delimiter: '${split.delimiter}'`,
  );
}

/** The names that the user gave decide first, then the header, and only then the numbers. */
function chooseSplit(
  marked: readonly Sample[],
  spaced: readonly Sample[],
  wanted: WantedNames,
): Sample | undefined {
  const named = marked.filter(({ rows, width }) =>
    rows.some((row) => row.width === width && hasNames(row, wanted)),
  );
  const shown = best(named) ?? best(marked.filter((sample) => isShownByHeader(sample, marked)));
  if (shown) return shown;
  const likely = best(marked);
  const rivals = spaced.filter(
    (sample) => !likely || isAllNumbers(sample) || (digitsRead(likely) === 0 && sample.rows.length > 1),
  );
  return best([...(likely ? [likely] : []), ...rivals]);
}

export function findDelimiter(lines: FirstLines, settings: TableSettings, wanted: WantedNames): Sample {
  const cut = (delimiter: string): Sample => cutSample(lines, delimiter, settings);
  const occurs = (text: string): boolean =>
    lines.text.codes.subarray(0, lines.end).includes(text.charCodeAt(0));
  const splits = ({ width }: Sample): boolean => width > 1;
  const tried = DELIMITERS.filter(occurs).map(cut);
  const isEven = ({ rows, width }: Sample): boolean =>
    width > 1 && rows.every((row) => row.width === width && !row.hasStrayQuote);
  // With text in the columns, digits say little. Names above rows that all have as many cells say more.
  const even =
    settings.expectsNames && best(tried.filter((sample) => isEven(sample) && !sample.rows[0].hasNumber));
  if (even) return even;
  const isTable = (sample: Sample): boolean =>
    !settings.expectsNames ||
    isAllNumbers(sample) ||
    (isEven(sample) && sample.rows.some((row) => row.hasNumber));
  const spaced = (occurs(' ') || occurs('\t') ? [cut(SPACES)] : []).filter(isTable);
  const split =
    chooseSplit(tried.filter(splits), spaced.filter(splits), wanted) ??
    tried.find(({ delimiter }) => delimiter === ',');

  const whole = cut(NO_DELIMITER);
  if (!split) return whole;
  const first = whole.rows.findIndex((row) => row.hasNumber);
  const isColumn = first >= 0 && whole.rows.slice(first).every((row) => row.kind(0) <= Cell.Number);
  return isColumn &&
    [',', SPACES].includes(split.delimiter) &&
    split.rows.some(({ line }) => line === whole.rows[first].line)
    ? chooseWidth(whole, split, settings, wanted)
    : split;
}
