import type { LoadCall } from '../../../types/files.js';
import type { HasPromiseForm } from '../../../types/promise-form.js';
import { wrap } from '../../args/brand.js';
import { optionalDType, toChoice, toLimit, toStrings, type Options } from '../../args/options.js';
import { ValueError } from '../../base/errors.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { bufferedSource, peek, withSource, type Reader, type Source } from '../../files/io/readers.js';
import { formats } from '../../files/load-formats.js';
import { checkExpansion, readNpy } from '../../files/npy/read.js';
import { asDType } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import type { View } from '../../view/view.js';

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
  const toArray = (view: View): NDArray => wrap(asDType(view, dtype ?? view.dtype));
  return withSource(file, (source) => {
    const [start, reader] = peek(source, 2);
    if (format !== 'npy' && start.toString('latin1') === 'PK') {
      const archive = Number.isFinite(source.size) ? source : holdArchive(reader, maxBytes);
      const members = formats().readNpz(archive, names, maxBytes);
      return new Map(members.map(([name, view]) => [name, toArray(view)]));
    }
    if (format !== 'npz') return toArray(readNpy(reader, maxBytes));
    throw new ValueError('not an .npz file: it is not a zip archive');
  });
}

/**
 * Reads a .npy or an .npz file, which it tells apart by their contents.
 *
 * @param file A path, a `file:` URL, or the contents as a Buffer, a Uint8Array or an ArrayBuffer.
 * @returns An array, or for an .npz a Map from names to arrays.
 * @throws {ValueError} If the file is damaged, pickled, of another dtype, or larger than `maxBytes`.
 * @throws {Error} With the code that Node gives, if the file cannot be opened.
 * @example
 * np.load(np.save(null, [1, 2])); // => [1, 2]
 * @see numpy.load
 */
export const load: LoadCall<'now'> & HasPromiseForm<LoadCall<'later'>> = defineUndispatched(
  { name: 'load', args: ['file'], options: ['dtype', 'format', 'names', 'maxBytes'] },
  loadArrays,
);
