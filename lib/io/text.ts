// loadtxt and savetxt.

import type { LoadtxtCall, SavetxtCalls } from '../../types/files.js';
import type { HasTwin, Heavy } from '../../types/timing.js';
import type { Options } from '../args/options.js';
import { define, defineUndispatched } from '../dispatch/define.js';
import { formats } from './formats.js';

/** Those that `readCsv` takes too. */
export const TABLE_OPTIONS = [
  ...['dtype', 'usecols', 'numericOnly', 'delimiter', 'decimal', 'header', 'skiprows', 'skipFooter'],
  ...['maxRows', 'comments', 'missing', 'fillValue', 'encoding'],
];

/** Reads a table of numbers from delimited text, as people and spreadsheets save it. */
export const loadtxt = defineUndispatched(
  { name: 'loadtxt', args: ['file'], options: [...TABLE_OPTIONS, 'ndmin', 'unpack', 'byName'] },
  (file: unknown, options: Options) => formats().loadText(file, options),
) as LoadtxtCall<'now'> & HasTwin<LoadtxtCall<'later'>>;

/** Writes a 1-D or 2-D array as text that reads back exactly. */
export const savetxt: Heavy<'savetxt', SavetxtCalls<'now'>, SavetxtCalls<'later'>> = define(
  {
    name: 'savetxt',
    args: ['file', 'x'],
    options: ['delimiter', 'header', 'footer', 'comments', 'newline', 'fmt', 'decimal'],
    relevant: ['x'],
  },
  (file: unknown, x: unknown, options: Options) => formats().saveText(file, x, options),
);
