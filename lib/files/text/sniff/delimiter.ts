// Which delimiter a table has, from its first lines.

import type { Dialect } from '../../../../types/text.js';
import { describe, ValueError } from '../../../base/errors.js';
import { Trait, unpadded } from '../native.js';
import { NO_DELIMITER, SPACES, type TableSettings } from '../settings.js';
import { hasNames, type WantedNames } from './names.js';
import { cutWithBestQuoting } from './quoting.js';
import { Cell, type Row } from './row.js';
import { isProse, namesAbove, type FirstLines, type Sample } from './sample.js';

/** The earlier wins a tie: a comma may be a decimal mark, and a space may be padding. */
const DELIMITERS = ['\t', ';', '|', ','];

/** The right delimiter leaves the most digits in cells that are numbers. */
function digitsRead({ rows }: Sample): number {
  let total = 0;
  for (const row of rows) {
    for (let column = 0; row.width > 1 && column < row.width; column++)
      if (row.kind(column) === Cell.Number) total += Math.max(1, row.digitsIn(column));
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

/** With text in the columns, digits say little. Rows that all have as many cells say more, and text has no tabs. */
function chooseEven(samples: readonly Sample[], wanted: WantedNames): Sample | undefined {
  const even = samples.filter(isEven);
  const isTabbed = (sample: Sample): boolean =>
    sample.dialect.delimiter === '\t' &&
    sample.rows.some((row) => row.some((_, column) => column > 0 && row.kind(column) !== Cell.Blank)) &&
    !even.some(
      (other) =>
        other !== sample &&
        other.rows.every((row) => !row.some((_, column) => row.value(column).includes('\t'))),
    );
  const named = even.length > 1 ? withNames(even, wanted) : [];
  const tabbed = even.length > 1 ? even.find(isTabbed) : undefined;
  const chosen = best(named) ?? tabbed ?? best(even.filter(({ rows }) => !rows[0].hasNumber));
  if (!chosen || named.length > 0 || tabbed || even.length < 2) return chosen;
  const hasQuotes = chosen.rows.some((row) =>
    row.some((_, column) => (row.traits(column) & Trait.Quoted) !== 0),
  );
  const rival = even.find(
    (other) =>
      other !== chosen &&
      digitsRead(other) === digitsRead(chosen) &&
      other.dialect.delimiter !== '\t' &&
      !other.rows.every((row) => isProse(row, undefined)),
  );
  if (!rival || hasQuotes) return chosen;
  const [a, b] = [chosen, rival].map(({ dialect }) => `'${dialect.delimiter}'`);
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
  const tried = DELIMITERS.filter(occurs).map(cut);
  const even = settings.expectsNames && chooseEven(tried, wanted);
  if (even) return even;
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
    chooseSplit(tried.filter(splits), spaced.filter(splits), wanted) ??
    headed ??
    tried.find(({ dialect }) => dialect.delimiter === ',');
  if (split && ![',', SPACES].includes(split.dialect.delimiter)) return split;
  if (
    split &&
    split.rows
      .filter((row) => row.hasNumber)
      .at(-1)
      ?.has(Cell.Text) &&
    split.width > 2
  )
    return split;

  const whole = cut(NO_DELIMITER);
  if (!split) return whole;
  const first = whole.rows.findIndex((row) => row.hasNumber);
  const isColumn = first >= 0 && whole.rows.slice(first).every((row) => row.kind(0) <= Cell.Number);
  return isColumn && split.rows.some(({ line }) => line === whole.rows[first].line)
    ? chooseWidth(whole, split, settings, wanted)
    : split;
}
