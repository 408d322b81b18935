import { wrap } from '../../../args/brand.js';
import { toCount, toFlag, type Options } from '../../../args/options.js';
import { describe, expected, ValueError } from '../../../base/errors.js';
import { checkHeapRoom } from '../../../base/heap.js';
import { copyOf, reshaped } from '../../../memory/copying.js';
import type { NDArray } from '../../../ndarray/ndarray.js';
import { reverseAxes } from '../../../view/reshaping.js';
import { sliceView } from '../../../view/slicing.js';
import type { View } from '../../../view/view.js';
import { readFrom, withSource } from '../../io/readers.js';
import { toTableSettings } from '../settings.js';
import { Matrix } from './matrix.js';
import { readTable } from './passes.js';
import type { RowReader } from './rows.js';

/** Of V8's heap, for an array by name. */
const BYTES_PER_COLUMN = 600;

function byName(whole: View, names: readonly string[] | undefined): Map<string, NDArray> {
  if (!names) throw new ValueError('byName: the file has no header; header: true takes its first row as one');
  checkHeapRoom(names.length, BYTES_PER_COLUMN * names.length);
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size);
  if (repeated !== undefined)
    throw new ValueError(`byName: two columns are named ${describe(repeated)}; choose one with usecols`);
  return new Map(names.map((name, column) => [name, wrap(copyOf(sliceView(whole, [':', column])))]));
}

/** As in NumPy, axes of length 1 go while there are more than `ndmin`. */
function squeezed(whole: View, ndmin: number): View {
  if (ndmin === 2) return whole;
  const shape =
    whole.shape[1] === 0 && whole.shape[0] === 0 ? [0] : whole.shape.filter((length) => length !== 1);
  return reshaped(whole, shape.length < ndmin ? [1] : shape);
}

export function loadText(file: unknown, options: Options): NDArray | Map<string, NDArray> {
  const settings = toTableSettings(options);
  const ndmin = toCount(options.ndmin ?? 0, 'ndmin');
  if (ndmin > 2) throw new ValueError(expected('ndmin', '0, 1 or 2', String(ndmin)));
  const [unpack, named] = [toFlag(options.unpack, 'unpack'), toFlag(options.byName, 'byName')];
  return withSource(file, (source) => {
    let whole!: View;
    const passes = readTable(
      settings,
      {
        size: source.size < Infinity ? source.size : undefined,
        makeTable: (chosen) => new Matrix(chosen),
        collect: (matrix, { rows }) => (whole = matrix.take((rows as RowReader).pass)),
      },
      source.size < Infinity,
    );
    const table = readFrom(source, passes);
    if (named) return byName(whole, table.names);
    return wrap(unpack ? reverseAxes(squeezed(whole, ndmin)) : squeezed(whole, ndmin));
  });
}
