// The table that --fold asks for.

import * as np from '../index.js';

import type { FoldEntry } from '../../types/table.js';
import { aggregate } from '../table/aggregate.js';
import type { PublicColumn } from '../table/batch.js';
import { formOf, toSpec } from '../table/spec.js';
import { UsageError, type Command } from './arguments.js';
import { rowsWhere } from './filters.js';
import { holdsArrays, loadArrays, type OnProgress } from './tables.js';

/** No file is likely to have a column of this name. */
const KEPT = '--where';

/** Gaps are passed over, by the fold's `nan` form or its option. */
function toEntry(word: string, rest: string | undefined): [name: string, entry: unknown[]] {
  if (word === 'count' && rest === undefined) return ['count', ['count']];
  const percent = /^p(\d+(?:\.\d+)?)$/.exec(word)?.[1];
  const fold = percent === undefined ? word : 'percentile';
  const { inputs, takesQ, options: known } = formOf(fold);
  const asksQ = takesQ && percent === undefined;
  const pattern = inputs > 1 ? /^(.*?):(.*)$/s : asksQ ? /^(.*):([\d.]+)$/s : /^(.*)$/s;
  const parts = rest === undefined ? undefined : pattern.exec(rest)?.slice(1);
  if (!parts)
    throw new UsageError(
      `--fold ${word} is written ${word}:${inputs > 1 ? 'X:Y' : asksQ ? 'COLUMN:Q' : 'COLUMN'}`,
    );
  const options = {
    ...(takesQ && { q: Number(percent ?? parts[1]) }),
    ...(known.includes('skipNan') && { skipNan: true }),
  };
  const skipping = Object.hasOwn(np, `nan${fold}`) ? `nan${fold}` : fold;
  return [[word, ...parts].join('_'), [skipping, ...parts.slice(0, inputs), options]];
}

/** From texts such as `count`, `min,max:price` and `slow=p95:ms`. */
function toFolds(texts: readonly string[], by: readonly string[]): Map<string, FoldEntry> {
  try {
    const entries = texts.flatMap((text) => {
      const [, name, words, rest] = /^(?:([^:=]*)=)?([^:]*)(?::(.*))?$/s.exec(text) as unknown as (
        string | undefined
      )[];
      return (words ?? '').split(',').map((word) => {
        const [usual, entry] = toEntry(word, rest);
        return [name ?? usual, entry] as const;
      });
    });
    const folds = new Map(entries) as unknown as Map<string, FoldEntry>;
    if (folds.size < entries.length) throw new UsageError('two of its columns would have one name');
    toSpec({ by, folds });
    return folds;
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/^(?!--fold)(?:folds\.)?/, '--fold: '));
  }
}

/** All the files are one table. The columns are in the command's order. */
export function foldFiles(command: Command, onProgress: OnProgress): Map<string, PublicColumn> {
  const { files, by, filters, reading } = command;
  const folds = toFolds(command.folds.length > 0 ? command.folds : ['count'], by);
  const arrays = files.length === 1 && holdsArrays(files[0]) ? loadArrays(files[0], reading) : undefined;
  if (arrays && arrays.length > 1)
    throw new np.ValueError(`${files[0]}: its arrays are not the columns of one table`);
  const derive = (batch: Record<string, PublicColumn>): object => ({
    ...batch,
    [KEPT]: rowsWhere(filters, batch),
  });
  const options = { ...reading, by, folds, onProgress, ...(filters.length > 0 && { derive, where: KEPT }) };
  const run = aggregate as (source: unknown, options: object) => Record<string, PublicColumn>;
  try {
    const result = run(arrays?.[0][1] ?? (files.length === 1 ? files[0] : files), options);
    return new Map([...by, ...folds.keys()].map((name) => [name, result[name]]));
  } catch (error) {
    const failure = error as Error;
    failure.message = failure.message
      .replace(/^aggregate: /, '')
      .replace(/^folds\./, '--fold ')
      .replace(/^by:/, '--by:');
    throw failure;
  }
}
