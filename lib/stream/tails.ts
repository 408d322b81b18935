// The last rows of each key, which its later windows can still reach. A batch touches only those of its own keys.

import { joinAlong } from '../compute/indexing/join.js';
import { takeAlong } from '../compute/indexing/take.js';
import { allocate, allocateZeros } from '../memory/allocate.js';
import { copyInto, flatRun } from '../memory/copying.js';
import { dispose } from '../memory/disposal.js';
import { mapped } from '../memory/mapping.js';
import { INT32, INT64, promote } from '../view/dtypes.js';
import { replaced, sliceAxis } from '../view/reshaping.js';
import { viewOfStorage, type View } from '../view/view.js';

/** A batch, after the tails of its keys. */
export interface Extended {
  readonly columns: readonly View[];
  /** The batch's keys are numbered from 0. */
  readonly codes: View;
  readonly groups: number;
  readonly tailRows: number;
  /** Of each group's tail. */
  readonly lengths: View;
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

function enlarged(values: Int32Array, length: number): Int32Array {
  if (length <= values.length) return values;
  const larger = allocateZeros([2 * length], INT32).data as Int32Array;
  larger.set(values);
  return larger;
}

// Each loop is a function of its own, which V8 compiles once for all batches. Those that may miss the cache have no
// branch that waits for it.

/** Gives each key of the batch a new tail, from `first` on, and lists their old ones. The numbers become codes. */
function recode(numbers: Int32Array, latest: Int32Array, first: number, older: Int32Array): number {
  for (let row = 0; row < numbers.length; row++) older[row] = latest[numbers[row]];
  let groups = 0;
  for (let row = 0; row < numbers.length; row++) {
    const tail = latest[numbers[row]];
    if (tail < first) {
      older[groups] = tail;
      latest[numbers[row]] = first + groups;
      numbers[row] = groups++;
    } else {
      numbers[row] = tail - first;
    }
  }
  return groups;
}

/** Turns each tail into its first row. Gives how many rows they have. */
function locate(tails: Int32Array, lengths: Int32Array, edges: Int32Array): number {
  let total = 0;
  for (let i = 0; i < lengths.length; i++) {
    const tail = tails[i];
    total += lengths[i] = edges[tail + 1] - (tails[i] = edges[tail]);
  }
  return total;
}

function listRows(places: Int32Array, codes: Int32Array, starts: Int32Array, lengths: Int32Array): void {
  for (let code = 0, next = 0; code < lengths.length; code++) {
    for (let row = starts[code], end = row + lengths[code]; row < end; row++) {
      codes[next] = code;
      places[next++] = row;
    }
  }
}

/** `counts` go from each group's rows in its tail to those that it keeps, and `ends` gets where these will end. */
function countKept(
  counts: Int32Array,
  codes: Int32Array,
  most: number | Int32Array,
  ends: Int32Array,
): number {
  for (let row = codes.length - 1; row >= 0; row--) counts[codes[row]]++;
  let total = 0;
  for (let code = 0; code < counts.length; code++)
    ends[code] = total += counts[code] = Math.min(counts[code], typeof most === 'number' ? most : most[code]);
  return total;
}

/** A row that is not kept goes to the last place, which is spare. */
function listKept(places: Int32Array, codes: Int32Array, left: Int32Array, ends: Int32Array): void {
  const spare = places.length - 1;
  for (let row = codes.length - 1; row >= 0; row--) {
    const code = codes[row];
    const unlessKept = --left[code] >> 31;
    places[(--ends[code] & ~unlessKept) | (spare & unlessKept)] = row;
  }
}

export class Tails {
  /** The number of each key's tail. Tail 0 has no rows. */
  private latest: Int32Array = new Int32Array(0);
  /** Where each tail starts in the pool, and the last ends. Those that have been replaced stay until the room runs out. */
  private edges: Int32Array = new Int32Array(2);
  private tails = 1;
  private keys = 0;
  private pool: View[] = [];
  private live = 0;

  /** `numbers` has the key of each row, and there have been `count` keys. `keep` must follow. */
  extend(batch: readonly View[], numbers: View, count: number): Extended {
    [this.latest, this.keys] = [enlarged(this.latest, count), count];
    const [own, [older, starts]] = [numbers.data as Int32Array, integers(numbers.size)];
    const groups = recode(own, this.latest, this.tails, starts);
    const [lengths, sizes] = integers(groups);
    const tailRows = locate(starts, sizes, this.edges);
    const [[positions, places], [codes, all]] = [integers(tailRows), integers(tailRows + own.length)];
    listRows(places, all, starts, sizes);
    all.set(own, tailRows);
    const tails = tailRows > 0 ? rowsOf(this.pool, positions) : undefined;
    const columns = batch.map((column, i) => (tails ? joinAlong([tails[i], column], 0) : column));
    [older, numbers, ...(tails ?? [])].forEach(dispose);
    return { columns, codes, groups, tailRows, lengths };
  }

  /** Keeps so many of each group's last rows: one number for all, or int32 with one for each. It uses up what it is given. */
  keep({ columns, codes, groups, tailRows, lengths }: Extended, most: number | View): void {
    const [all, left] = [codes.data as Int32Array, lengths.data as Int32Array];
    const limit = typeof most === 'number' ? most : (most.data as Int32Array);
    const [endings, ends] = integers(groups);
    const total = countKept(left, all.subarray(tailRows), limit, ends);
    const first = this.edges[this.tails];
    const edges = (this.edges = enlarged(this.edges, this.tails + groups + 1));
    copyInto(
      viewOfStorage(edges.subarray(this.tails + 1, this.tails + 1 + groups), INT32),
      mapped('add', INT32, endings, first),
    );
    const [positions, places] = integers(total + 1);
    listKept(places, all, left, ends);
    this.append(rowsOf(columns, sliceAxis(positions, 0, 0, total)), first);
    this.tails += groups;
    this.live += total - tailRows;
    [codes, lengths, endings, positions, ...(tailRows > 0 ? columns : [])].forEach(dispose);
    // So moving costs little for each row.
    if (first + total + this.tails > 3 * (this.live + this.keys)) this.compact();
  }

  private append(rows: readonly View[], first: number): void {
    const [count] = rows[0].shape;
    this.pool = rows.map((own, i) => {
      let room = this.pool.at(i);
      const dtype = promote(own.dtype, room?.dtype ?? own.dtype);
      if (room?.dtype !== dtype || first + count > room.shape[0]) {
        const old = room;
        room = allocate(replaced(own.shape, 0, 3 * (first + count)), dtype);
        if (old) copyInto(sliceAxis(room, 0, 0, first), sliceAxis(old, 0, 0, first));
        if (old) dispose(old);
      }
      copyInto(sliceAxis(room, 0, first, count), own);
      dispose(own);
      return room;
    });
  }

  private compact(): void {
    const { latest, edges, keys } = this;
    const [[lengths, sizes], [positions, places]] = [integers(keys), integers(this.live)];
    locate(latest, sizes, edges);
    // The codes are of no use here, and are written over.
    listRows(places, places, latest, sizes);
    for (let key = 0; key < keys; key++) {
      latest[key] = key + 1;
      edges[key + 2] = edges[key + 1] + sizes[key];
    }
    this.tails = keys + 1;
    dispose(lengths);
    this.append(rowsOf(this.pool, positions), 0);
  }
}
