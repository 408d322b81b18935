// Parts of a large file that can be read apart.

import type { Options } from '../../args/options.js';
import { findFormat } from '../columns/format.js';
import { rangeReader, readFrom, withSource, type Source } from '../io/readers.js';
import { readFooter } from '../parquet/footer.js';
import { speaksOfTotals } from '../text/totals.js';

/**
 * Some row groups, or some lines. Lines are read after the file's first `headBytes`, so that the layout and the types
 * are found as they are for the whole. A cut within quotes leaves them open in the share before, which is an error.
 */
export type Share =
  | { readonly groups: readonly [first: number, end: number] }
  | { readonly headBytes: number; readonly start: number; readonly end: number };

const HEAD_BYTES = 2 * 2 ** 20;
const NEAR_BYTES = 64 * 1024;

/** The start of a line near `position`. The one before it is not blank, since blank lines at an end may be dropped. */
function lineStartNear(source: Source, position: number): number | undefined {
  const near = Buffer.alloc(NEAR_BYTES);
  const text = near.toString('latin1', 0, source.readAt(near, position));
  const found = text.includes('\0') ? null : /\w[^\n\w]*\n/.exec(text);
  return found ? position + found.index + found[0].length : undefined;
}

function sharesOfLines(source: Source, bytes: number): Share[] {
  const headBytes = lineStartNear(source, HEAD_BYTES);
  const tail = Buffer.alloc(2048);
  source.readAt(tail, source.size - tail.length);
  if (headBytes === undefined || speaksOfTotals(tail.toString())) return [];
  const count = Math.floor(source.size / Math.max(bytes, 2 * HEAD_BYTES));
  const cuts = Array.from({ length: count - 1 }, (_, i) =>
    lineStartNear(source, Math.floor((source.size * (i + 1)) / count)),
  );
  const starts = [0, ...cuts.filter((cut) => cut !== undefined)];
  return starts.map((start, i) => ({
    headBytes: i > 0 ? headBytes : 0,
    start,
    end: starts.at(i + 1) ?? source.size,
  }));
}

function sharesOfGroups(source: Source, bytes: number): Share[] {
  const { length } = readFrom(source, readFooter(source.size)).groups;
  const count = Math.min(length, Math.floor(source.size / bytes));
  const edge = (i: number): number => Math.floor((length * i) / count);
  return Array.from({ length: count }, (_, i) => ({ groups: [edge(i), edge(i + 1)] }));
}

/** Of about so many bytes each. There are none if the file has to be read whole. */
export function sharesOf(path: string, bytes: number, options: Options, isAlone: boolean): Share[] {
  const { skipFooter = 0, encoding = 'utf-8' } = options;
  return withSource(path, (source) => {
    const { format, isGzipped } = readFrom(source, findFormat(options, path, isAlone));
    if (isGzipped || format === 'json') return [];
    if (format === 'parquet') return sharesOfGroups(source, bytes);
    return skipFooter === 0 && /^utf-?8$/i.test(encoding as string) ? sharesOfLines(source, bytes) : [];
  });
}

/** The head, and then the share's lines. */
export function linesOf(
  source: Source,
  { headBytes, start, end }: Extract<Share, { start: number }>,
): Source {
  const size = headBytes + end - start;
  const readAt = (into: Uint8Array, position: number): number => {
    const [count, inHead] = [size, headBytes].map((edge) =>
      Math.max(0, Math.min(into.length, edge - position)),
    );
    const first = inHead > 0 ? source.readAt(into.subarray(0, inHead), position) : 0;
    return (
      first +
      (count > inHead
        ? source.readAt(into.subarray(inHead, count), position + inHead - headBytes + start)
        : 0)
    );
  };
  return { ...rangeReader({ readAt }, 0, size), readAt };
}
