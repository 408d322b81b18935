// Whole lines of text to rows of cells, by Papa Parse, with the line on which each starts.

import { papa } from '../libraries.js';
import { isBlank } from './cells.js';

/** Any run of spaces and tabs. */
export const SPACES = ' ';
/** The delimiter of a table with one column: a character that text does not have. */
export const NO_DELIMITER = '\0';

export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

export interface Split {
  /** Without the blank ones. */
  readonly rows: Row[];
  /** The line after the last of them. Any lines from there on are a row whose quotes are not right. */
  readonly nextLine: number;
  readonly quotes: 'closed' | 'open' | 'stray';
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

// `#N/A` and `#DIV/0!` are cells, and `#12,3.5` may be a row: neither is dropped unasked.
const NOT_A_CELL = String.raw`#(?!N/A|NA\b|[A-Z/0]+[!?])`;
const USUAL_COMMENT = new RegExp(
  String.raw`^[ \t]*${NOT_A_CELL}(?!(?![ #]).*[,;\t|] *"?[+-]?\.?\d).*|(?<=\d) +${NOT_A_CELL}(?: [^"\n]*|[^,;\t|"\n]*)$`,
  'gm',
);

/** Returns a function that removes comments and keeps their line ends. */
export function commentRemover(markers: readonly string[] | undefined): (text: string) => string {
  if (markers === undefined) return (text) => (text.includes('#') ? text.replace(USUAL_COMMENT, '') : text);
  if (markers.length === 0) return (text) => text;
  const comment = new RegExp(`(?:${markers.map(escapeRegExp).join('|')}).*`, 'g');
  return (text) => text.replace(comment, '');
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Where the text goes on after `count` lines, or its length if it has fewer. */
export function afterLines(text: string, count: number): number {
  let at = 0;
  for (let seen = 0; seen < count && at < text.length; seen++) at = text.indexOf('\n', at) + 1 || text.length;
  return at;
}

/** Where the last `count` whole lines start, in a text that has more. */
export function startOfLastLines(text: string, count: number): number {
  let end = text.lastIndexOf('\n');
  for (let seen = 0; seen < count; seen++) end = text.lastIndexOf('\n', end - 1);
  return end + 1;
}

/** Papa Parse wants one delimiter between cells, and a quote at the very start of its cell. */
export function tidy(text: string, delimiter: string, hasQuotes: boolean): string {
  if (delimiter === SPACES)
    return /[\t]| [ \n]|^ /m.test(text) ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
  return hasQuotes && text.includes(' "')
    ? text.replace(new RegExp(`(^|${escapeRegExp(delimiter)}) +"`, 'gm'), '$1"')
    : text;
}

/** `text` ends with a line end, and its first line has the number `firstLine`. */
export function splitRows(text: string, delimiter: string, firstLine: number): Split {
  if (text === '') return { rows: [], nextLine: firstLine, quotes: 'closed' };
  const hasQuotes = text.includes('"');
  const { data, errors } = papa().parse<string[]>(tidy(text, delimiter, hasQuotes), {
    delimiter,
    newline: '\n',
  });
  const fault = errors.at(0);
  const rows: Row[] = [];
  let line = firstLine;
  // After the last line end comes one empty row.
  for (const cells of data.slice(0, fault?.row ?? -1)) {
    if (!cells.every(isBlank)) rows.push({ cells, line });
    line++;
    if (hasQuotes) for (const cell of cells) line += countLineEnds(cell);
  }
  return {
    rows,
    nextLine: line,
    quotes: fault ? (fault.code === 'MissingQuotes' ? 'open' : 'stray') : 'closed',
  };
}
