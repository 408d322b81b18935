// Text in the manner of NumPy's repr.

import { inspect } from 'node:util';

import { BOOL, FLOAT64, INT64, isTime, Kind, OBJECT } from './dtypes.js';
import { readElement } from './elements.js';
import { floatFormatter } from './printing-floats.js';
import { formatIso, NAT } from './times.js';
import { View } from './view.js';

const LINE_WIDTH = 75;
const SUMMARISE_ABOVE = 1000;
const EDGE_ITEMS = 3;
/** With many short axes even the edges are too many; past this, only the corners show. */
const MOST_SHOWN = 10_000;
const PREFIX = 'array(';
const GAP = -1;

type Formatter = (element: unknown) => string;

/** For each axis, the indices to show, with GAP for those left out. */
function shownIndices(view: View): number[][] {
  let shown = 1;
  return view.shape
    .toReversed()
    .map((length) => {
      const range = (start: number, count: number): number[] =>
        Array.from({ length: count }, (_, i) => start + i);
      if (length > 1 && shown * Math.min(length, 2 * EDGE_ITEMS) > MOST_SHOWN) return [0, GAP];
      const whole = view.size <= SUMMARISE_ABOVE || length <= 2 * EDGE_ITEMS;
      shown *= whole ? length : 2 * EDGE_ITEMS;
      return whole
        ? range(0, length)
        : [...range(0, EDGE_ITEMS), GAP, ...range(length - EDGE_ITEMS, EDGE_ITEMS)];
    })
    .reverse();
}

/** Times are formatted from their ticks, which a Date may not hold. */
function shownAs(view: View): View {
  return isTime(view.dtype)
    ? new View(view.memory, INT64, view.shape, view.strides, view.offset, false)
    : view;
}

function formatterFor(view: View, indices: readonly number[][]): Formatter {
  if (view.dtype === OBJECT) return (element) => inspect(element, { depth: 0, breakLength: Infinity });
  if (view.dtype === BOOL)
    return (element) => (element ? 'True' : 'False').padStart(indices.length > 0 ? 5 : 0);
  const offsets = indices.reduce(
    (starts, along, axis) =>
      starts.flatMap((start) => along.filter((i) => i !== GAP).map((i) => start + i * view.strides[axis])),
    [view.offset],
  );
  const elements = offsets.map((offset) => readElement(shownAs(view), offset));
  if (view.dtype.kind === Kind.Float) return floatFormatter(elements as number[], view.dtype) as Formatter;
  const { kind, unit } = view.dtype;
  const word = (element: unknown): string =>
    unit && (kind === Kind.Datetime || element === NAT)
      ? `'${formatIso(element as bigint, unit)}'`
      : String(element);
  const width = Math.max(...elements.map((element) => word(element).length));
  return (element) => word(element).padStart(width);
}

function wrapWords(words: readonly string[], indent: number, width: number): string {
  const lines = [''];
  words.forEach((word, i) => {
    const line = lines[lines.length - 1];
    if (line !== '' && indent + line.length + word.length > width) lines.push('');
    lines[lines.length - 1] += i < words.length - 1 ? `${word}, ` : word;
  });
  return lines
    .map((line, i) => (i < lines.length - 1 ? line.trimEnd() : line))
    .join(`\n${' '.repeat(indent)}`);
}

function formatBody(view: View): string {
  const indices = shownIndices(view);
  const format = formatterFor(view, indices);
  const [ndim, shown] = [indices.length, shownAs(view)];
  const block = (axis: number, offset: number): string => {
    if (axis === ndim) return format(readElement(shown, offset));
    const parts = indices[axis].map((i) =>
      i === GAP ? '...' : block(axis + 1, offset + i * view.strides[axis]),
    );
    const indent = PREFIX.length + axis + 1;
    if (axis === ndim - 1) return `[${wrapWords(parts, indent, LINE_WIDTH - ndim - 1)}]`;
    return `[${parts.join(`,${'\n'.repeat(ndim - axis - 1)}${' '.repeat(indent)}`)}]`;
  };
  return block(0, view.offset);
}

export function formatView(view: View): string {
  const { shape, size, dtype } = view;
  if (!view.hasMemory()) return `${PREFIX}<its memory is gone>, dtype=${dtype.name})`;
  const notes = [];
  if (size > SUMMARISE_ABOVE || (size === 0 && shape.length > 1))
    notes.push(`shape=(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`);
  if (size === 0 || ![FLOAT64, INT64, BOOL].includes(dtype)) notes.push(`dtype=${dtype.name}`);
  const text = PREFIX + (size === 0 ? '[]' : formatBody(view));
  if (notes.length === 0) return `${text})`;
  const suffix = `${notes.join(', ')})`;
  const lastLine = text.length - text.lastIndexOf('\n');
  return `${text},${lastLine + 1 + suffix.length > LINE_WIDTH ? `\n${' '.repeat(PREFIX.length)}` : ' '}${suffix}`;
}
