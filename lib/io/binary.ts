// load, save, savez and savezCompressed.

import type { LoadCall, SaveCalls, SavezCalls } from '../../types/files.js';
import type { HasTwin, Heavy } from '../../types/timing.js';
import { toView } from '../args/operands.js';
import { optionalDType, toChoice, toLimit, toStrings, type Options } from '../args/options.js';
import { asDType } from '../array/copying.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import type { View } from '../array/view.js';
import { define, defineUndispatched } from '../dispatch/define.js';
import { ValueError } from '../errors.js';
import { toDestination, writeTo } from './files.js';
import { formats } from './formats.js';
import { npyChunks, readNpy } from './npy.js';
import { withSource, type Source } from './readers.js';

function isArchive(source: Source): boolean {
  const start = Buffer.alloc(2);
  return Number.isFinite(source.size) && source.readAt(start, 0) === 2 && start.toString('latin1') === 'PK';
}

function loadArrays(file: unknown, options: Options): NDArray | Map<string, NDArray> {
  const dtype = optionalDType(options.dtype);
  const names = options.names === undefined ? undefined : toStrings(options.names, 'names');
  const format =
    options.format === undefined ? names && 'npz' : toChoice(options.format, 'format', ['npy', 'npz']);
  const maxBytes = options.maxBytes === undefined ? undefined : toLimit(options.maxBytes, 'maxBytes');
  const deliver = (view: View): NDArray => wrap(asDType(view, dtype ?? view.dtype));
  return withSource(file, (source) => {
    if (format !== 'npy' && isArchive(source))
      return new Map(
        formats()
          .readNpz(source, names, maxBytes)
          .map(([name, view]) => [name, deliver(view)]),
      );
    if (format !== 'npz') return deliver(readNpy(source, maxBytes));
    const cause = Number.isFinite(source.size)
      ? 'it is not a zip archive'
      : 'an archive cannot be read from a pipe';
    throw new ValueError(`not an .npz file: ${cause}`);
  });
}

/** Reads a .npy file as an array, or an .npz as a Map of them, from a path or from its contents. */
export const load = defineUndispatched(
  { name: 'load', args: ['file'], options: ['dtype', 'format', 'names', 'maxBytes'] },
  loadArrays,
) as LoadCall<'now'> & HasTwin<LoadCall<'later'>>;

/** Writes a .npy file at exactly this path, replacing any old one in a single step. */
export const save: Heavy<'save', SaveCalls<'now'>, SaveCalls<'later'>> = define(
  { name: 'save', args: ['file', 'arr'], relevant: ['arr'] },
  (file: unknown, arr: unknown) => writeTo(toDestination(file), npyChunks(toView(arr, 'arr'))),
);

function defineSavez<Name extends string>(
  name: Name,
  compresses: boolean,
): Heavy<Name, SavezCalls<'now'>, SavezCalls<'later'>> {
  return define(
    { name, args: ['file', 'arrays'], relevant: ['...arrays'] },
    (file: unknown, arrays: unknown) => writeTo(toDestination(file), formats().npzChunks(arrays, compresses)),
  );
}

/** Writes named arrays as an .npz file. */
export const savez = defineSavez('savez', false);
/** `savez`, deflated. */
export const savezCompressed = defineSavez('savezCompressed', true);
