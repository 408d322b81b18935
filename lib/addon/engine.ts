// The addon's computations, on views. Callers have checked shapes and dtypes already.

import type { Computation, MapOp, ReduceOp, ScanOp } from '../../types/addon.js';
import type { DTypeInfo } from '../view/dtypes.js';
import type { View } from '../view/view.js';
import { addon } from './binary.js';
import { begin, put, putAxes, send } from './message.js';
import './settings.js';
import { mapShort, ShortOutcome } from './short-calls.js';

export interface FoldWork {
  readonly op: ReduceOp;
  /** What the elements are cast to; for counts and positions, the result's dtype. */
  readonly work: DTypeInfo;
  readonly skipsNan?: boolean;
  /** Makes each term its squared distance from this. */
  readonly center?: View | undefined;
  readonly initial?: View | undefined;
}

export interface ScanWork {
  readonly op: ScanOp;
  readonly work: DTypeInfo;
  readonly skipsNan: boolean;
}

export const INDEX_MODES = ['raise', 'wrap', 'clip'] as const;
export type IndexMode = (typeof INDEX_MODES)[number];

export function reduce(
  job: FoldWork,
  out: View,
  values: View,
  axes: readonly number[],
  mask?: View,
): boolean {
  begin();
  put(addon.reduceOps[job.op]);
  put(job.work.code);
  put(job.skipsNan ? 1 : 0);
  putAxes(axes);
  return send(addon.reduce, out, values, mask, job.center, job.initial);
}

export function reduceAt(job: FoldWork, out: View, values: View, axis: number, starts: View): void {
  begin();
  put(addon.reduceOps[job.op]);
  put(job.work.code);
  put(axis);
  send(addon.reduceAt, out, values, starts);
}

/** With no axis, runs through all elements in C order. A dry run writes nothing. */
export function scan(
  job: ScanWork,
  out: View,
  values: View,
  axis: number | undefined,
  dryRun: boolean,
): boolean {
  begin();
  put(addon.scanOps[job.op]);
  put(job.work.code);
  put(job.skipsNan ? 1 : 0);
  put(dryRun ? 1 : 0);
  put(axis === undefined ? 0 : 1);
  if (axis !== undefined) put(axis);
  return send(addon.scan, out, values);
}

/** `secondWork` differs from `work` only to compare int64 with uint64. False if a checked result wrapped. */
export function mapCoded(
  op: number,
  work: DTypeInfo,
  secondWork: DTypeInfo,
  out: View,
  a: View,
  b?: View,
  c?: View,
  mask?: View,
): boolean {
  const outcome = mask ? ShortOutcome.Declined : mapShort(op, work.code, secondWork.code, out, a, b, c);
  if (outcome !== ShortOutcome.Declined) return outcome === ShortOutcome.Done;
  begin();
  put(op);
  put(work.code);
  put(secondWork.code);
  return send(addon.map, out, mask, a, b, c);
}

export function map(
  op: MapOp,
  work: DTypeInfo,
  out: View,
  inputs: readonly View[],
  mask?: View,
  secondWork = work,
): View {
  const { length } = inputs;
  mapCoded(
    addon.mapOps[op],
    work,
    secondWork,
    out,
    inputs[0],
    length > 1 ? inputs[1] : undefined,
    length > 2 ? inputs[2] : undefined,
    mask,
  );
  return out;
}

const COPY = addon.mapOps.copy;

export function copy(out: View, source: View): void {
  mapCoded(COPY, out.dtype, out.dtype, out, source);
}

/** Integer arithmetic with a 0-d constant. False if a result wrapped. */
export function mapChecked(op: MapOp, work: DTypeInfo, out: View, values: View, constant: View): boolean {
  return mapCoded(addon.mapOps[op], work, work, out, values, constant);
}

export function take(out: View, array: View, axis: number, indices: View, mode: IndexMode): boolean {
  begin();
  put(axis);
  put(INDEX_MODES.indexOf(mode));
  return send(addon.take, out, array, indices);
}

export const MOST_JOINED_PARTS = addon.mostJoinedParts;

export function joinRows(out: View, axis: number, parts: readonly View[]): void {
  begin();
  put(axis);
  send(addon.joinRows, out, ...parts);
}

/** False if a position is out of range. */
export function mark(flags: View, positions: View): boolean {
  begin();
  return send(addon.mark, flags, positions);
}

/** Whether their memory may overlap. Two SharedArrayBuffer objects can be one memory. */
export function overlaps(a: View, b: View): boolean {
  begin();
  return send(addon.overlaps, a, b);
}

function withNumber(computation: Computation) {
  return (number: number, out: View, a?: View, b?: View, c?: View): boolean => {
    begin();
    put(number);
    return send(computation, out, a, b, c);
  };
}

function withArrays(computation: Computation) {
  return (out: View, a?: View, b?: View, c?: View): View => {
    begin();
    send(computation, out, a, b, c);
    return out;
  };
}

// types/addon.ts lists the arguments of these.
export const insert = withNumber(addon.insert);
export const remove = withNumber(addon.remove);
export const searchSorted = withNumber(addon.searchSorted);
export const seedRandom = withNumber(addon.seedRandom);
export const nonzero = withArrays(addon.nonzero);
export const tally = withArrays(addon.tally);
export const ramp = withArrays(addon.ramp);
export const rampByStep = withArrays(addon.rampByStep);
export const fillUniform = withArrays(addon.fillUniform);
export const fillNormal = withArrays(addon.fillNormal);
export const fillIntegers = withArrays(addon.fillIntegers);
export const prepareMemory = withNumber(addon.prepareMemory);
