// Which delimiter a table has, from its first lines.

import type { Dialect } from '../../../../types/text.js';
import { describe, ValueError } from '../../../base/errors.js';
import { DATES, unpadded } from '../native.js';
import { NO_DELIMITER, SPACES, type TableSettings } from '../settings.js';
import { hasNames, type WantedNames } from './names.js';
import { cutWithBestQuoting, hasQuotedCells } from './quoting.js';
import { Cell, type Row } from './row.js';
import { isProse, namesAbove, type FirstLines, type Sample } from './sample.js';

/** The earlier wins a tie: a comma may be a decimal mark, and a space may be padding. */
const DELIMITERS = ['\t', ';', '|', ','];

const isValue = (row: Row, column: number): boolean =>
  row.kind(column) === Cell.Number || (row.traits(column) & DATES) !== 0;

/** The right delimiter leaves the most digits in cells that are numbers or dates. */
function digitsRead({ rows }: Sample): number {
  let total = 0;
  for (const row of rows) {
    for (let column = 0; row.width > 1 && column < row.width; column++)
      if (isValue(row, column)) total += Math.max(1, row.digitsIn(column));
  }
  return total;
}

function best(samples: readonly Sample[]): Sample | undefined {
  if (samples.length < 2) return samples.at(0);
  return samples
    .map((sample) => ({ sample, digits: digitsRead(sample) }))
    .sort((a, b) => b.digits - a.digits)[0].sample;
}

/** Spaces are in text too, so beside another delimiter they must leave nothing but numbers. */
function isAllNumbers({ rows, width }: Sample): boolean {
  const first = rows.findIndex((row) => row.hasNumber && row.width === width);
  const isFull = (row: Row): boolean =>
    row.width === width && !row.has(Cell.Text) && !row.has(Cell.NumberLike);
  return (
    first >= 0 &&
    rows.slice(first).some(isFull) &&
    rows.slice(first + 1).every((row) => !row.hasNumber || isFull(row))
  );
}

function isEven({ rows, width }: Sample): boolean {
  return width > 1 && rows.every((row) => row.width === width && !row.hasStrayQuote);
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
  const header = first > 0 ? rows[first - 1] : namesAbove(sample, rows[0].line).at(0);
  const fitting = rows.slice(first).filter((row) => row.fits(width));
  return (
    header?.width === width &&
    header.filledCount > 1 &&
    rows[first].fits(width) &&
    2 * fitting.length > rows.length - first &&
    (rows[first].follows(header) || fitting.some((row) => row.hasNumber))
  );
}

/** Lines such as `1,5` or `1 234` are one number each, or two. The lines above them tell which. */
function chooseWidth(whole: Sample, split: Sample, settings: TableSettings, wanted: WantedNames): Sample {
  const first = whole.rows.findIndex((row) => row.hasNumber);
  const { delimiter } = split.dialect;
  const cut = split.rows.filter(({ line }) => line >= whole.rows[first].line);
  const earlier = split.rows.slice(0, -cut.length);
  const isOfTable = (row: Row): boolean =>
    row.width > 1 && (delimiter === SPACES ? !row.has(Cell.Text) : !isProse(row, undefined));
  if (earlier.length > 0 && isOfTable(earlier[earlier.length - 1]) && earlier.at(-1)?.hasNumber) return split;
  if (cut.every(({ width }) => width === 1)) return whole;
  if (settings.decimal === ',' && delimiter === ',') return whole;
  const above = earlier.at(-1);
  if (!above || (above.width > 1 && (isOfTable(above) || cut.some(({ width }) => width === above.width))))
    return split;
  const isNamed = first > 0 && hasNames(whole.rows[first - 1], wanted);
  if (isNamed || settings.header === true || cut.some(({ width }) => width !== split.width)) return whole;
  const row = whole.rows[first];
  const asOne = delimiter === ',' ? "decimal: ','" : 'header: true';
  throw new ValueError(
    `line ${row.line}, column 1: ${describe(row.value(0))} may be one number or ${split.width}; give ${asOne} for one, or delimiter: '${delimiter}'`,
  );
}

/** The names that the user gave decide first, then the header, and only then the numbers. */
function chooseSplit(
  marked: readonly Sample[],
  spaced: readonly Sample[],
  wanted: WantedNames,
): Sample | undefined {
  if (marked.length + spaced.length < 2) return marked.at(0) ?? spaced.at(0);
  const shown =
    best(withNames(marked, wanted)) ?? best(marked.filter((sample) => isShownByHeader(sample, marked)));
  if (shown) return shown;
  const likely = best(marked);
  const rivals = spaced.filter(
    (sample) => !likely || isAllNumbers(sample) || (digitsRead(likely) === 0 && sample.rows.length > 1),
  );
  return best([...(likely ? [likely] : []), ...rivals]);
}

function withNames(samples: readonly Sample[], wanted: WantedNames): Sample[] {
  return samples.filter(({ rows, width }) =>
    rows.some((row) => row.width === width && hasNames(row, wanted)),
  );
}

/** Without the titles above it: lines of one cell, and sentences that stand apart. */
function withoutTitles(sample: Sample): Sample {
  const { rows } = sample;
  const first = rows.findIndex(
    (row, i) => row.width > 1 && !(isProse(row, undefined) && rows.at(i + 1)?.follows(row) === false),
  );
  return first <= 0 ? sample : { ...sample, rows: rows.slice(first) };
}

/** Text has no tabs, so tabs that divide all rows alike are the delimiter, unless they only pad another. */
function isTabbed({ dialect, rows, width }: Sample, rivals: readonly Sample[]): boolean {
  const followsDelimiter = (row: Row): boolean => row.filledCount < 2 || /[,;|]$/.test(row.value(0));
  const isShown = rows.length > 1 || rivals.every((rival) => rival.width <= width);
  // The tabs may be in another's quoted cells, below a header that has none.
  const isOutdone = rivals.some((rival) => rival.rows[0].line < rows[0].line && hasQuotedCells(rival));
  return dialect.delimiter === '\t' && isShown && !isOutdone && !rows.every(followsDelimiter);
}

/** With text in the columns, digits say little. Names above rows that all have as many cells say more. */
function chooseEven(samples: readonly Sample[], wanted: WantedNames): Sample | undefined {
  if (samples.length === 1)
    return isEven(samples[0]) && !samples[0].rows[0].hasNumber ? samples[0] : undefined;
  const wholes = new Map(samples.map((sample) => [withoutTitles(sample), sample]));
  const even = [...wholes.keys()].filter(isEven);
  const sure = best(withNames(even, wanted)) ?? even.find((sample) => isTabbed(sample, even));
  if (sure) return wholes.get(sure);
  const hasValueAt = (line: number): boolean =>
    samples.some(({ rows }) =>
      rows.some((row) => row.line === line && row.some((_, column) => isValue(row, column))),
    );
  const headed = even.filter(({ rows }) => !hasValueAt(rows[0].line));
  const start = Math.min(...headed.map(({ rows }) => rows[0].line));
  const likely = headed.length > 0 ? headed.filter(({ rows }) => rows[0].line === start) : even;
  const chosen = best(likely);
  if (!chosen || (headed.length === 0 && samples.some((other) => digitsRead(other) > digitsRead(chosen))))
    return undefined;
  const rival = likely.find(
    (other) =>
      other !== chosen &&
      digitsRead(other) === digitsRead(chosen) &&
      !other.rows.every((row) => isProse(row, undefined)),
  );
  if (!rival || hasQuotedCells(chosen)) return wholes.get(chosen);
  const [a, b] = [chosen, rival].map(({ dialect }) => `'${dialect.delimiter.replace('\t', '\\t')}'`);
  throw new ValueError(
    `line ${chosen.rows[0].line}: ${chosen.rows[0].excerpt()} may be split at ${a} or at ${b}, as every line may; give delimiter: ${a} or delimiter: ${b}`,
  );
}

export function findDelimiter(
  lines: FirstLines,
  dialect: Dialect,
  settings: TableSettings,
  wanted: WantedNames,
): Sample {
  const cut = (delimiter: string): Sample => cutWithBestQuoting(lines, { ...dialect, delimiter }, settings);
  if (settings.delimiter !== undefined) return cut(settings.delimiter);
  const occurs = (text: string): boolean =>
    text !== dialect.quote && unpadded(lines.text).includes(text.charCodeAt(0));
  const splits = ({ width }: Sample): boolean => width > 1;
  const all = DELIMITERS.filter(occurs).map(cut);
  // Quotes that are sound under one delimiter are not just text under another.
  const areQuotesSound = all.length > 1 && all.some((sample) => isEven(sample) && hasQuotedCells(sample));
  const tried = all.filter((sample) => !areQuotesSound || sample.dialect.quote === dialect.quote);
  const even = settings.expectsNames ? chooseEven(tried, wanted) : undefined;
  // Lines such as `1,5` may still be one number each.
  if (even && (even.dialect.delimiter !== ',' || !even.rows.find(({ width }) => width > 1)?.hasNumber))
    return even;
  const isTable = (sample: Sample): boolean =>
    !settings.expectsNames ||
    isAllNumbers(sample) ||
    (isEven(sample) && sample.rows.some((row) => row.hasNumber));
  const spaced = (occurs(' ') || occurs('\t') ? [cut(SPACES)] : []).filter(isTable);
  // Where most lines have one cell, a first line of several shows that the others are short.
  const headed = tried.find(
    ({ rows }) =>
      rows.length > 0 &&
      rows[0].filledCount > 1 &&
      !rows[0].hasStrayQuote &&
      rows.slice(1).some((row) => row.width === rows[0].width),
  );
  const split =
    even ??
    chooseSplit(tried.filter(splits), spaced.filter(splits), wanted) ??
    headed ??
    tried.find(({ dialect }) => dialect.delimiter === ',');
  if (split && ![',', SPACES].includes(split.dialect.delimiter)) return split;
  // A row with a number and a word is no single number.
  if (split?.rows.findLast((row) => row.hasNumber)?.has(Cell.Text) && split.width > 2) return split;

  const whole = cut(NO_DELIMITER);
  if (!split) return whole;
  const first = whole.rows.findIndex((row) => row.hasNumber);
  const isColumn = first >= 0 && whole.rows.slice(first).every((row) => row.kind(0) <= Cell.Number);
  return isColumn && split.rows.some(({ line }) => line === whole.rows[first].line)
    ? chooseWidth(whole, split, settings, wanted)
    : split;
}
