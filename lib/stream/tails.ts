// The last rows of each key, which its later windows can still reach. A batch touches only those of its own keys.

import { joinAlong } from '../compute/indexing/join.js';
import { takeAlong } from '../compute/indexing/take.js';
import { allocate, allocateZeros } from '../memory/allocate.js';
import { copyInto, flatRun } from '../memory/copying.js';
import { dispose } from '../memory/disposal.js';
import { INT32, INT64, promote } from '../view/dtypes.js';
import { replaced, sliceAxis } from '../view/reshaping.js';
import type { View } from '../view/view.js';

/** What is known of each key, side by side: where its rows are, and its code in the batch, plus one. */
const START = 0;
const LENGTH = 1;
const CODE = 2;
const FIELDS = 3;

/** A batch, after the tails of its keys. */
export interface Extended {
  readonly columns: readonly View[];
  /** The batch's keys are numbered from 0. */
  readonly codes: View;
  readonly groups: number;
  readonly tailRows: number;
  /** The key of each code. */
  readonly keys: Int32Array;
}

function integers(count: number): [View, Int32Array] {
  const view = allocate([count], INT32);
  return [view, view.data as Int32Array];
}

function rowsOf(columns: readonly View[], positions: View): View[] {
  const wide = flatRun(positions, INT64);
  const taken = columns.map((column) => takeAlong(column, wide));
  for (const spent of [wide, positions]) dispose(spent);
  return taken;
}

// Each loop is a function of its own, which V8 compiles once for all batches.

/** Turns the keys' numbers into the batch's codes, and lists each code's key and tail. Gives how many there are. */
function recode(numbers: Int32Array, known: Int32Array, keys: Int32Array, starts: Int32Array, lengths: Int32Array): number {
  let groups = 0;
  for (let row = 0; row < numbers.length; row++) {
    const at = FIELDS * numbers[row];
    if (known[at + CODE] === 0) {
      keys[groups] = numbers[row];
      starts[groups] = known[at + START];
      lengths[groups] = known[at + LENGTH];
      known[at + CODE] = ++groups;
    }
    numbers[row] = known[at + CODE] - 1;
  }
  return groups;
}

function totalOf(lengths: Int32Array, count: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += lengths[i];
  return total;
}

function listRows(places: Int32Array, codes: Int32Array, starts: Int32Array, lengths: Int32Array, groups: number): void {
  for (let code = 0, next = 0; code < groups; code++) {
    for (let row = starts[code], end = row + lengths[code]; row < end; row++) {
      codes[next] = code;
      places[next++] = row;
    }
  }
}

function countKept(counts: Int32Array, codes: Int32Array, most: number | Int32Array): void {
  for (let row = codes.length - 1; row >= 0; row--) counts[codes[row]]++;
  for (let code = 0; code < counts.length; code++)
    counts[code] = Math.min(counts[code], typeof most === 'number' ? most : most[code]);
}

/** The new tails follow each other from `first`. `ends` gets where each ends among them. */
function placeTails(known: Int32Array, keys: Int32Array, lengths: Int32Array, ends: Int32Array, first: number): void {
  for (let code = 0, total = 0; code < lengths.length; code++) {
    const at = FIELDS * keys[code];
    known[at + START] = first + total;
    known[at + LENGTH] = lengths[code];
    known[at + CODE] = 0;
    ends[code] = total += lengths[code];
  }
}

function listKept(places: Int32Array, codes: Int32Array, left: Int32Array, ends: Int32Array): void {
  for (let row = codes.length - 1; row >= 0; row--) if (left[codes[row]]-- > 0) places[--ends[codes[row]]] = row;
}

export class Tails {
  private known = new Int32Array(0);
  /** Each key's rows are adjacent. Those that have been replaced stay until the room runs out. */
  private pool: View[] = [];
  private used = 0;
  private live = 0;

  /** `numbers` has the key of each row, and there have been `count` keys. */
  extend(batch: readonly View[], numbers: View, count: number): Extended {
    if (FIELDS * count > this.known.length) {
      const known = allocateZeros([2 * FIELDS * count], INT32).data as Int32Array<ArrayBuffer>;
      known.set(this.known);
      this.known = known;
    }
    const [{ known }, own] = [this, numbers.data as Int32Array];
    const [keys, starts, lengths] = [0, 1, 2].map(() => integers(own.length)[1]);
    const groups = recode(own, known, keys, starts, lengths);
    const tailRows = totalOf(lengths, groups);
    const [[positions, places], [codes, all]] = [integers(tailRows), integers(tailRows + own.length)];
    listRows(places, all, starts, lengths, groups);
    all.set(own, tailRows);
    const tails = tailRows > 0 ? rowsOf(this.pool, positions) : undefined;
    const columns = batch.map((column, i) => (tails ? joinAlong([tails[i], column], 0) : column));
    tails?.forEach(dispose);
    return { columns, codes, groups, tailRows, keys };
  }

  /** Keeps so many of each group's last rows: one number for all, or int32 with one for each. */
  keep({ columns, codes, groups, tailRows, keys }: Extended, most: number | View): void {
    const [all, limits] = [
      codes.data as Int32Array,
      typeof most === 'number' ? undefined : (most.data as Int32Array),
    ];
    const [left, ends] = [allocateZeros([groups], INT32).data as Int32Array, integers(groups)[1]];
    countKept(left, all, limits ?? (most as number));
    const total = totalOf(left, groups);
    this.live += total - tailRows;
    if (
      this.used + total > (this.pool.at(0)?.shape[0] ?? -1) ||
      columns.some(({ dtype }, i) => dtype !== this.pool[i].dtype)
    ) {
      for (let code = 0; code < groups; code++) this.known[FIELDS * keys[code] + LENGTH] = 0;
      this.compact(columns, this.live - total);
    }
    const [positions, places] = integers(total);
    placeTails(this.known, keys, left, ends, this.used);
    listKept(places, all, left, ends);
    this.append(rowsOf(columns, positions));
  }

  private append(rows: readonly View[]): void {
    const [count] = rows[0].shape;
    rows.forEach((own, i) => copyInto(sliceAxis(this.pool[i], 0, this.used, count), own));
    rows.forEach(dispose);
    this.used += count;
  }

  /** The new room is several times what is live, so that moving costs little for each row. */
  private compact(like: readonly View[], count: number): void {
    const { known, pool } = this;
    const [positions, places] = integers(count);
    for (let at = 0, next = 0; at < known.length; at += FIELDS) {
      const start = known[at + START];
      known[at + START] = next;
      for (let row = start; row < start + known[at + LENGTH]; row++) places[next++] = row;
    }
    const room = 3 * this.live + known.length / FIELDS / 4;
    this.pool = like.map(({ shape, dtype }, i) =>
      allocate(replaced(shape, 0, Math.ceil(room)), promote(dtype, pool.at(i)?.dtype ?? dtype)),
    );
    this.used = 0;
    if (count > 0) this.append(rowsOf(pool, positions));
    pool.forEach(dispose);
  }
}
