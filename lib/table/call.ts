// What the two forms of `aggregate` share: their options, and reporting progress.

import type { Progress } from '../../types/files.js';
import { checkOptions, namedItems, type Options } from '../args/options.js';
import { describe, expected, typeError } from '../base/errors.js';
import { COLUMN_OPTIONS } from '../files/text/option-names.js';
import { toDerive, type Derive } from './deriving.js';
import { namesIn, SPEC_OPTIONS, toSpec, type Spec } from './spec.js';

/** A part of a record in memory. With `derive`, its steps should stay in the cache. */
export const PART_ROWS = { plain: 2 ** 20, derived: 2 ** 17 };

/** A source that is read again counts from where it had come to. */
export class Reporter {
  private last: Progress | undefined;

  constructor(private readonly onProgress: ((progress: Progress) => void) | undefined) {}

  report(progress: Progress): void {
    const { bytes = 0, rows = 0 } = this.last ?? {};
    if (progress.bytes < bytes || progress.rows < rows) return;
    this.last = progress;
    this.onProgress?.({ ...progress });
  }

  finish(): void {
    const { last } = this;
    if (last?.totalBytes !== undefined && last.bytes < last.totalBytes)
      this.report({ ...last, bytes: last.totalBytes });
  }
}

export interface Call {
  readonly spec: Spec;
  readonly names: ReadonlyMap<string, string>;
  readonly derive: Derive | undefined;
  readonly reporter: Reporter;
  /** Those for `loadColumns`. */
  readonly reading: Options;
  readonly options: Options;
}

export function toCall(given: unknown, more: readonly string[] = []): Call {
  const options = checkOptions(
    given,
    new Set([...SPEC_OPTIONS, 'derive', 'onProgress', ...COLUMN_OPTIONS, ...more]),
  );
  const { onProgress } = options;
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw typeError(expected('onProgress', 'a function', describe(onProgress)));
  const spec = toSpec(options);
  return {
    spec,
    names: namesIn(spec),
    derive: toDerive(options.derive),
    reporter: new Reporter(onProgress as ((progress: Progress) => void) | undefined),
    reading: Object.fromEntries(
      COLUMN_OPTIONS.flatMap((name) => (options[name] === undefined ? [] : [[name, options[name]]])),
    ),
    options,
  };
}

/** A URL may be a plain object too. */
export function isRecord(source: unknown): boolean {
  return namedItems(source) !== undefined && typeof (source as Partial<URL>).href !== 'string';
}

export function isIterable(source: unknown): source is AsyncIterable<unknown> {
  return typeof source === 'object' && source !== null && Symbol.asyncIterator in source;
}

export function checkNotReading({ reading }: Call): void {
  const [option] = Object.keys(reading) as (string | undefined)[];
  if (option !== undefined)
    throw typeError(`${option}: it is an option for reading files, and the source has columns already`);
}
