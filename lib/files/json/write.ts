// A record of columns as JSON, with an object for each row and a row on each line.

import { BOOL, Kind, OBJECT } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import type { View } from '../../view/view.js';
import { rowSteps, toSavedText, wordsOfTimes, type SavedColumn, type SavedTable } from '../columns/saved.js';
import { exactFormat } from '../text/write/formats.js';

/** JSON has no word for infinity, but JSON.parse reads this number as one. A whole float keeps its point. */
function floatValue(text: string): string {
  if (text === 'nan') return 'null';
  return /^-?\d+$/.test(text) ? `${text}.0` : text.replace('inf', '1e999');
}

function valuesOf(values: View): string[] {
  const { dtype } = values;
  if (dtype === OBJECT)
    return (toNested(values) as unknown[]).map((text) => JSON.stringify(toSavedText(text)));
  if (dtype.kind === Kind.Timedelta) return wordsOfTimes(values).map(String);
  // Without a Z, `new Date` would take a time as local.
  if (dtype.kind === Kind.Datetime)
    return wordsOfTimes(values).map((word) =>
      word === null ? 'null' : `"${word}${word.includes('T') ? 'Z' : ''}"`,
    );
  const format = dtype === BOOL ? String : exactFormat(dtype);
  const texts = (toNested(values) as number[]).map((element) => format(element));
  return dtype.kind === Kind.Float ? texts.map(floatValue) : texts;
}

function* linesOf(columns: readonly SavedColumn[]): Generator<string[], void> {
  const members = columns.map((column, i) => {
    const key = `${i === 0 ? '{' : ','}${JSON.stringify(column.name)}:`;
    return column.converted((values) => valuesOf(values).map((value) => key + value));
  });
  for (const [start, count] of rowSteps(columns)) {
    const cells = members.map((rowsOf) => rowsOf(start, count));
    yield cells[0].map((_, row) => `${cells.map((column) => column[row]).join('')}}`);
  }
}

export function* jsonChunks(
  { parts }: SavedTable,
  isList: boolean,
  newline: string,
): Generator<Buffer, void> {
  const between = isList ? `,${newline}` : newline;
  let before = '';
  if (isList) yield Buffer.from(`[${newline}`);
  for (const columns of parts)
    for (const lines of linesOf(columns)) {
      yield Buffer.from(before + lines.join(between));
      before = between;
    }
  yield Buffer.from((before && newline) + (isList ? `]${newline}` : ''));
}
