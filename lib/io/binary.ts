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
import { checkExpansion, npyChunks, readNpy } from './npy.js';
import { bufferedSource, peek, withSource, type Reader, type Source } from './readers.js';

/** An archive's directory is at its end, so one from a pipe is held whole. By default it may be this large. */
const PIPED_ARCHIVE_BYTES = 1024 ** 3;
/** Room for its headers and directory. */
const ARCHIVE_OVERHEAD_BYTES = 1024 ** 2;

function holdArchive(pipe: Reader, maxBytes = PIPED_ARCHIVE_BYTES): Source {
  return bufferedSource(pipe, (bytes) => {
    if (bytes > maxBytes + ARCHIVE_OVERHEAD_BYTES) checkExpansion(bytes, maxBytes);
  });
}

function loadArrays(file: unknown, options: Options): NDArray | Map<string, NDArray> {
  const dtype = optionalDType(options.dtype);
  const names = options.names === undefined ? undefined : toStrings(options.names, 'names');
  const format =
    options.format === undefined ? names && 'npz' : toChoice(options.format, 'format', ['npy', 'npz']);
  const maxBytes = options.maxBytes === undefined ? undefined : toLimit(options.maxBytes, 'maxBytes');
  const deliver = (view: View): NDArray => wrap(asDType(view, dtype ?? view.dtype));
  return withSource(file, (source) => {
    const [start, reader] = peek(source, 2);
    if (format !== 'npy' && start.toString('latin1') === 'PK') {
      const archive = Number.isFinite(source.size) ? source : holdArchive(reader, maxBytes);
      const members = formats().readNpz(archive, names, maxBytes);
      return new Map(members.map(([name, view]) => [name, deliver(view)]));
    }
    if (format !== 'npz') return deliver(readNpy(reader, maxBytes));
    throw new ValueError('not an .npz file: it is not a zip archive');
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
