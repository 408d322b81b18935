// What a lazy array stands for. Nothing here has been computed.

import * as np from '../index.js';

import { typeError } from '../base/errors.js';
import { Block } from './calls.js';
import { alongAxis, regionsOfRange, wholeRegion } from './regions.js';
import type { Piece, Reducer, Region, Stored, StoredDType } from './task.js';

/** A length that is known only once the data has been read. */
export const UNKNOWN_LENGTH = NaN;

export type ReadBlock = (node: Node, region: Region) => Block;
export type Compute = (node: Node) => Promise<np.NDArray>;

export type Node = { readonly shape: readonly number[]; readonly dtype: StoredDType } & (
  | { readonly op: 'file'; readonly file: Stored; /** Changes when the file does. */ readonly stamp: string }
  | { readonly op: 'memory'; readonly array: np.NDArray }
  | {
      readonly op: 'concatenate';
      readonly parts: readonly Node[];
      readonly axis: number;
      /** Where each part ends. */ readonly ends: Float64Array;
    }
  | { readonly op: 'flatten'; readonly input: Node }
  | { readonly op: 'slice'; readonly input: Node; readonly axis: number; readonly start: number }
  | { readonly op: 'arrange'; readonly input: Node; readonly axes: readonly number[] }
  /** `positions` ascend, and `slots` are where their values land. */
  | {
      readonly op: 'insert';
      readonly input: Node;
      readonly axis: number;
      readonly values: Node;
      readonly positions: Node;
      readonly slots: np.NDArray;
    }
  | {
      readonly op: 'reduce';
      readonly input: Node;
      readonly reducer: Reducer;
      readonly initial: Node | undefined;
    }
  | { readonly op: 'cumsum'; readonly input: Node; readonly axis: number }
  /** Any region of it can be worked out by the task that wants it. */
  | { readonly op: 'map'; readonly inputs: readonly Node[]; block(region: Region, read: ReadBlock): Block }
  /** It is stored by tasks of its own, each of which fills one region. */
  | {
      readonly op: 'blocks';
      readonly inputs: readonly Node[];
      readonly count: number;
      task(index: number, read: ReadBlock): [Block, Region];
    }
  /** What it stands for depends on passes over the data. */
  | { readonly op: 'late'; resolve(compute: Compute): Promise<Node> }
);

export function memoryNode(array: np.NDArray): Node {
  if (array.dtype === 'object') throw typeError('a chunked array cannot hold the object dtype');
  return { op: 'memory', array, shape: array.shape, dtype: array.dtype };
}

export function concatenateNode(parts: readonly Node[], axis: number, dtype: StoredDType): Node {
  const ends = np.cumsum(parts.map((part) => part.shape[axis])).data;
  return {
    op: 'concatenate',
    parts,
    axis,
    ends,
    dtype,
    shape: parts[0].shape.with(axis, ends[ends.length - 1]),
  };
}

export function inputsOf(node: Node): readonly Node[] {
  if (node.op === 'file' || node.op === 'memory' || node.op === 'late') return [];
  if (node.op === 'map' || node.op === 'blocks') return node.inputs;
  if (node.op === 'concatenate') return node.parts;
  if (node.op === 'insert') return [node.input, node.values, node.positions];
  return node.op === 'reduce' && node.initial ? [node.input, node.initial] : [node.input];
}

/** How to get a region of a node, given the files of those nodes that are not mere rearrangements. */
export function pieceOf(node: Node, region: Region, files: ReadonlyMap<Node, Stored>): Piece {
  if (region.shape.includes(0)) return { op: 'empty', shape: region.shape, dtype: node.dtype };
  const file = files.get(node);
  if (file) return { op: 'read', file, box: region };
  switch (node.op) {
    case 'concatenate': {
      const { axis, ends, dtype } = node;
      const [first, end] = [region.start[axis], region.start[axis] + region.shape[axis]];
      const parts = [];
      let i = np.searchsorted(ends, first, { side: 'right' });
      do {
        const partStart = ends[i] - node.parts[i].shape[axis];
        const from = Math.max(first, partStart);
        parts.push(
          pieceOf(
            node.parts[i],
            alongAxis(region, axis, from - partStart, Math.min(end, ends[i]) - from),
            files,
          ),
        );
      } while (ends[i++] < end);
      return { op: 'concatenate', parts, axis, dtype };
    }
    case 'map':
      return node.block(region, (input, part) => new Block(pieceOf(input, part, files))).piece;
    case 'slice':
      return pieceOf(
        node.input,
        alongAxis(region, node.axis, node.start + region.start[node.axis], region.shape[node.axis]),
        files,
      );
    case 'flatten': {
      const { shape } = node.input;
      const regions =
        shape.length === 0
          ? [wholeRegion(shape)]
          : regionsOfRange(shape, region.start[0], region.start[0] + region.shape[0]);
      return {
        op: 'concatenate',
        parts: regions.map((part) => pieceOf(node.input, part, files)),
        axis: null,
        dtype: node.dtype,
      };
    }
    case 'arrange': {
      const { input, axes } = node;
      const pick = (from: readonly number[], stretched: number): number[] =>
        input.shape.map((length, axis) => (length === 1 ? stretched : from[axes.indexOf(axis)]));
      return {
        op: 'arrange',
        input: pieceOf(input, { start: pick(region.start, 0), shape: pick(region.shape, 1) }, files),
        axes,
        shape: region.shape,
      };
    }
    case 'insert': {
      const { axis } = node;
      const [before, upTo] = [region.start[axis], region.start[axis] + region.shape[axis]].map((place) =>
        np.searchsorted(node.slots, place),
      );
      const shift = region.start[axis] - before;
      const array = pieceOf(
        node.input,
        alongAxis(region, axis, shift, region.shape[axis] - (upTo - before)),
        files,
      );
      if (upTo === before) return array;
      const positions = pieceOf(node.positions, { start: [before], shape: [upTo - before] }, files);
      return {
        op: 'insert',
        array,
        values: pieceOf(node.values, alongAxis(region, axis, before, upTo - before), files),
        positions,
        shift,
        axis,
      };
    }
    default:
      throw new Error(`ndfold: a ${node.op} was read before it was stored`);
  }
}
