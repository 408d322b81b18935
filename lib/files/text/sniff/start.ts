// A text is titles and notes, then perhaps a header and a rule, then rows, with comments and blank lines anywhere.
// This finds where the rows start. Every line after that is a row or an error, and preamble.ts makes sure that no
// line before it could be one.

import type { Shape } from '../../../../types/text.js';
import { ValueError } from '../../../base/errors.js';
import { DATES } from '../native.js';
import { SPACES, type TableSettings } from '../settings.js';
import { isRule } from './below-header.js';
import { firstUntitled, guessHeader, likelyHeader, statedHeader } from './header.js';
import { hasNames, type WantedNames } from './names.js';
import { checkPreamble } from './preamble.js';
import { Cell, cutLines, Hash, kindIn, LineKind, type Row } from './row.js';
import { cellsOfComment, commentAbove, isProse, namesAbove, withRows, type Sample } from './sample.js';
import { columnKindsOf, Survey } from './survey.js';

export interface Start {
  readonly survey: Survey;
  /** Rows that start before this line are the preamble and the header. */
  readonly dataLine: number;
  readonly header: Row | undefined;
  /** Whether the header is a comment, and has lost its marker. */
  readonly isHeaderComment?: boolean;
  readonly skipAfterHeader: number;
  /** A line of the preamble that holds a number. */
  readonly note?: Row | undefined;
}

/** The options say it all: the header is the first line that is neither empty nor a declared comment. */
export function statedStart(sample: Sample, settings: TableSettings): Start {
  const { header: stated, skipAfterHeader = 0 } = settings;
  const first = sample.lines.find(
    ({ lineKind, hash }) =>
      stated === 'comment' || lineKind !== LineKind.Comment || (stated && hash !== Hash.None),
  );
  const cells = first && first.lineKind === LineKind.Comment ? cellsOfComment(sample, first) : undefined;
  const header =
    !stated || !first
      ? undefined
      : stated === 'comment'
        ? cellsOfComment(sample, first).at(0)
        : (cells?.at(-1) ?? first);
  if (settings.hasRowNames && !settings.guesses) header?.startWithBlank();
  const dataLine = (stated ? first?.nextLine : undefined) ?? sample.source.firstLine;
  const rows = sample.lines
    .filter(({ line, lineKind }) => line >= dataLine && lineKind !== LineKind.Comment)
    .slice(skipAfterHeader);
  const survey = new Survey({
    ...withRows(sample, rows, settings),
    ...(!settings.padsShortRows && { width: (header ?? rows.at(0))?.width ?? 0 }),
  });
  return { survey, dataLine, header, isHeaderComment: stated === 'comment', skipAfterHeader };
}

/** A first name such as `# of units` or `#name` makes the header look like a comment. */
function withHashHeader(survey: Survey, settings: TableSettings): Sample | undefined {
  const { sample, rows } = survey;
  const first = rows.at(0);
  const comment = first && commentAbove(sample, first.line);
  if (
    !comment ||
    comment.hash === Hash.None ||
    !first.follows(comment) ||
    sample.dialect.delimiter === SPACES
  )
    return undefined;
  const names = cellsOfComment(sample, comment).at(-1);
  if (names?.width !== sample.width || names.hasNumber || sample.width < 2 || isProse(names, first))
    return undefined;
  const isAboveData = survey.hasValues
    ? survey.body[0] === first && !survey.has(first, Cell.Text)
    : settings.expectsNames;
  const isName =
    /^#\s*(?:of|de|di|der|van|av|af)\s/i.test(names.value(0)) ||
    names.some((_, column) => column > 0 && names.value(column).startsWith('#')) ||
    (!survey.hasValues && comment.hash === Hash.Joined);
  if (isAboveData && isName) return withRows(sample, [names, ...rows], settings);
  if (!isAboveData || survey.hasValues) return undefined;
  throw new ValueError(
    `line ${comment.line}: ${comment.excerpt()} may be the header or a comment; give comments: null or header: 'comment' to read it, or comments: '#' to drop it`,
  );
}

/** Lines such as `#red,NA` and `,` may start a table that has no header. */
function firstOddRow(survey: Survey, below: Row | undefined): Row | undefined {
  const { source, dialect, lines } = survey.sample;
  const limit = below?.line ?? Infinity;
  const title = survey.rows.findLast(({ line }) => line < limit);
  const between = lines.filter(({ line }) => line > (title?.line ?? 0) && line < limit);
  const blank = title
    ? undefined
    : between.find((row) => row.lineKind === LineKind.Blank && row.width >= survey.leastWidth);
  if (!between.some(({ hash }) => hash !== Hash.None)) return blank;
  const shape = shapeOf(columnKindsOf(survey.body, survey.leastWidth), survey.body);
  const hasWordsForNumbers = (row: Row): boolean =>
    row.some((kind, column) => column > 0 && kind === Cell.Text && survey.kindOf(column) === Cell.Number);
  const hashed = cutLines(source.text, source.firstLine, dialect, shape).lines.find(
    (row) =>
      row.line > (title?.line ?? 0) &&
      row.line < limit &&
      row.hash !== Hash.None &&
      row.lineKind !== LineKind.Comment &&
      row.filledCount > 1 &&
      !hasWordsForNumbers(row),
  );
  return hashed && blank && blank.line < hashed.line ? blank : (hashed ?? blank);
}

/** What tells a line with a `#` from a row. */
export function shapeOf(
  kinds: Uint8Array,
  rows: readonly Row[],
): Pick<Shape, 'width' | 'leastWidth' | 'startsWithLabel' | 'numberColumns'> {
  const holdsValues = kinds.map((kind: Cell, column) =>
    Number(
      kind === Cell.Number ||
        (kind === Cell.NumberLike &&
          rows.every((row) => row.kind(column) <= Cell.Missing || row.traits(column) & DATES)),
    ),
  );
  return {
    width: kinds.length,
    leastWidth: kinds.length,
    startsWithLabel: holdsValues[0] !== 1 && kindIn(kinds, 0) !== Cell.Missing,
    numberColumns: Buffer.from(holdsValues.buffer).toString('latin1'),
  };
}

function withHeader(survey: Survey, header: Row, note: Row | undefined, settings: TableSettings): Start {
  const { sample, rows } = survey;
  const below = sample.lines.filter(
    ({ line, lineKind }) => line > header.line && lineKind !== LineKind.Comment,
  );
  const skipAfterHeader = settings.skipAfterHeader ?? Number(below.length > 0 && isRule(below[0]));
  const dropped = new Set(below.slice(0, skipAfterHeader));
  const rest =
    dropped.size === 0
      ? survey
      : new Survey(
          withRows(
            sample,
            rows.filter((row) => !dropped.has(row)),
            settings,
          ),
        );
  return { survey: rest, dataLine: header.nextLine, header, skipAfterHeader, note };
}

/** An option that the user gave outranks any guess. */
export function findStart(given: Sample, settings: TableSettings, wanted: WantedNames): Start {
  const { header: stated, usecols, numericOnly, expectsNames = false, skipAfterHeader = 0 } = settings;
  if (stated === 'comment') return statedStart(given, settings);
  let survey = new Survey(given);
  const isInComment =
    given.rows.length > 0 &&
    wanted.length > 0 &&
    namesAbove(given, given.rows[0].line).some((names) => hasNames(names, wanted));
  const named =
    stated === false ? undefined : survey.rows.find((row) => survey.spans(row) && hasNames(row, wanted));
  const hashed = stated === false || named || isInComment ? undefined : withHashHeader(survey, settings);
  if (hashed) survey = new Survey(hashed);
  const { rows, sample } = survey;
  let header = named ?? hashed?.rows[0];
  if (!header && stated !== false && !isInComment)
    header = stated
      ? statedHeader(survey)
      : expectsNames
        ? likelyHeader(survey)
        : guessHeader(survey, usecols);
  if (header?.hasStrayQuote) return { survey, dataLine: header.line, header: undefined, skipAfterHeader: 0 };
  if (header) {
    const evidence =
      header === named ? 'names' : survey.hasSureValues && !header.hasNumber ? 'header' : 'width';
    return withHeader(survey, header, checkPreamble(survey, header, evidence), settings);
  }

  // In a record, a word is never refused: its column becomes text.
  const isRead = (column: number): boolean =>
    !expectsNames && (usecols ? usecols.includes(column) : !numericOnly || survey.isValueColumn(column));
  const [untitled, sparse] =
    stated === false || isInComment || skipAfterHeader > 0
      ? [rows.at(0)]
      : firstUntitled(survey, isRead, expectsNames);
  if (sparse) return withHeader(survey, sparse, checkPreamble(survey, sparse, 'header'), settings);
  const first = firstOddRow(survey, untitled) ?? untitled;
  const spellings = first ? namesAbove(sample, first.line) : [];
  const full = spellings.filter((names) => survey.isFull(names));
  header = full.find((names) => hasNames(names, wanted)) ?? full.at(0);
  return {
    survey,
    dataLine: first?.line ?? sample.source.firstLine,
    header,
    isHeaderComment: header === spellings.at(0),
    skipAfterHeader,
    note: untitled && checkPreamble(survey, untitled, 'width'),
  };
}
