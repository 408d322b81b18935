// How to read a table, from its first lines. They are the same lines however the text arrives.

import { cutSample, findDelimiter } from './delimiter.js';
import { findLayout, fits, type Clues, type Layout } from './layout.js';
import { NumberReader } from './numbers.js';
import { commentRemover, splitRows } from './rows.js';
import type { TableSettings } from './settings.js';

export interface Plan extends Layout {
  readonly delimiter: string;
  readonly numbers: NumberReader;
}

const SAMPLE = { mostLines: 500, leastLines: 20, characters: 32 * 1024 };

/** The first of these whole lines, or undefined if more must come. */
export function takeSample(text: string, settings: TableSettings, last: boolean): string[] | undefined {
  const removeComments = commentRemover(settings.comments);
  const lines = [];
  let [filled, characters] = [0, 0];
  for (let at = 0; at < text.length;) {
    const line = text.slice(at, text.indexOf('\n', at));
    lines.push(line);
    at += line.length + 1;
    if (removeComments(line).trim() === '') continue;
    filled++;
    characters += line.length;
    const isLong = characters >= SAMPLE.characters * (filled >= SAMPLE.leastLines ? 1 : 128) && filled > 2;
    if (filled === SAMPLE.mostLines || isLong) return lines;
  }
  return last ? lines : undefined;
}

export function makePlan(
  sampled: readonly string[],
  firstLine: number,
  settings: TableSettings,
  spellingsOf: Clues['spellingsOf'],
): Plan {
  const removeComments = commentRemover(settings.comments);
  // Excel's way of naming the delimiter.
  const declared = /^"?sep=([^"\d\ufeff])"?[,;\t]*$/i.exec(sampled.at(0) ?? '')?.[1];
  const lines = declared === undefined ? sampled : sampled.with(0, '');
  const text = removeComments(`${lines.join('\n')}\n`);
  const given = settings.delimiter ?? declared;
  const sample =
    given === undefined
      ? findDelimiter(text, firstLine, settings)
      : cutSample(text, firstLine, given, settings);
  const { delimiter } = sample;

  const commentAbove = (line: number): (readonly string[])[] => {
    const comment = lines.slice(0, line - firstLine).findLast((above) => above.trim() !== '') ?? '';
    if (sample.rows.length === 0 || removeComments(comment).trim() !== '') return [];
    // The mark may be the first column's name.
    return [comment.replace(/^[^\w"'\P{ASCII}]+/u, ''), comment].flatMap((names) =>
      splitRows(`${names}\n`, delimiter, 0).rows.map(({ cells }) => cells),
    );
  };
  const layout = findLayout(sample, settings, { spellingsOf, commentAbove });
  const dataLine = Math.max(layout.dataLine, firstLine + (declared === undefined ? 0 : 1));
  const data = sample.rows.filter((row) => row.line >= dataLine && fits(row, layout.width));
  const numbers = new NumberReader(settings, delimiter !== ';');
  // The columns that are read speak first.
  const read = new Set(layout.columns);
  for (const columns of [layout.columns, layout.numeric.filter((column) => !read.has(column))])
    numbers.learnFrom(data.flatMap(({ cells }) => columns.map((column) => cells[column])));
  return { ...layout, dataLine, delimiter, numbers };
}
