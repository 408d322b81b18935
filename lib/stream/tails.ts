// The last rows of each key, which its later windows can still reach. A batch touches only those of its own keys.
// native/keys/tails.h describes the tables.

import { runRoutine } from '../addon/routines.js';
import { takeAlong } from '../compute/indexing/take.js';
import { foldAll } from '../compute/numeric/fold-all.js';
import { allocate, allocateZeros } from '../memory/allocate.js';
import { withLongLivedResults } from '../memory/collecting.js';
import { copyInto, reshaped } from '../memory/copying.js';
import { dispose } from '../memory/disposal.js';
import { INT32, INT64, promote } from '../view/dtypes.js';
import { replaced, sliceAxis } from '../view/reshaping.js';
import { sliceView } from '../view/slicing.js';
import type { View } from '../view/view.js';

const [TAIL_FIELDS, GROUP_FIELDS] = [2, 4];

/** A batch in which each key's rows are together, after its tail. */
export interface Extended {
  readonly columns: readonly View[];
  /** The batch's keys are numbered from 0. */
  readonly codes: View;
  readonly count: number;
  readonly groups: View;
  /** Where each of the batch's rows has gone. */
  readonly places: View;
}

export class Tails {
  private tails = allocate([0], INT32);
  private keys = 0;
  /** Rows that no tail has any more stay until they outnumber the others. */
  private pool: View[] = [];
  private used = 0;
  private live = 0;

  /** It uses up `numbers`, which has the key of each row. There have been `keys` of those. `keep` must follow. */
  extend(batch: readonly View[], numbers: View, keys: number): Extended {
    const known = this.tails;
    if (TAIL_FIELDS * keys > known.size) {
      this.tails = withLongLivedResults(() => allocateZeros([2 * TAIL_FIELDS * keys], INT32));
      copyInto(sliceAxis(this.tails, 0, 0, known.size), known);
      dispose(known);
    }
    this.keys = keys;
    const room = allocate([GROUP_FIELDS * Math.min(numbers.size, keys)], INT32);
    const count = runRoutine('groupTails', room, numbers, this.tails);
    const groups = sliceAxis(room, 0, 0, GROUP_FIELDS * count);
    const rows = Number(foldAll('sum', sliceView(reshaped(groups, [count, GROUP_FIELDS]), [':', -1]), INT64));
    const [sources, codes, places] = [
      allocate([rows], INT64),
      allocate([rows], INT32),
      allocate([numbers.size], INT64),
    ];
    runRoutine('layOutTails', sources, codes, places, groups, numbers, this.used);
    this.live -= rows - numbers.size;
    dispose(numbers);
    this.write(batch, this.used);
    return { columns: this.rowsAt(sources), codes, count, groups, places };
  }

  /** Keeps so many of each group's last rows: one number for all, or int32 with one for each. It uses up what it is given. */
  keep({ columns, codes, groups, places }: Extended, most: number | View): void {
    const limits = typeof most === 'number' ? [Math.min(most, codes.size), undefined] : [0, most];
    this.live += runRoutine('keepTails', this.tails, groups, this.used, ...limits);
    this.write(columns, this.used);
    this.used += codes.size;
    [codes, groups, places, ...columns].forEach(dispose);
    // So moving costs little for each row.
    if (this.used > 2 * (this.live + this.keys)) this.pack();
  }

  private rowsAt(sources: View): View[] {
    const rows = this.pool.map((column) => takeAlong(column, sources));
    dispose(sources);
    return rows;
  }

  private write(rows: readonly View[], first: number): void {
    const [count] = rows[0].shape;
    this.pool = rows.map((own, i) => {
      let room = this.pool.at(i);
      const dtype = promote(own.dtype, room?.dtype ?? own.dtype);
      if (room?.dtype !== dtype || first + count > room.shape[0]) {
        const old = room;
        room = withLongLivedResults(() => allocate(replaced(own.shape, 0, 3 * (first + count)), dtype));
        if (old) copyInto(sliceAxis(room, 0, 0, first), sliceAxis(old, 0, 0, first));
        if (old) dispose(old);
      }
      copyInto(sliceAxis(room, 0, first, count), own);
      return room;
    });
  }

  private pack(): void {
    const sources = allocate([this.live], INT64);
    runRoutine('packTails', sources, sliceAxis(this.tails, 0, 0, TAIL_FIELDS * this.keys));
    const rows = this.rowsAt(sources);
    this.write(rows, 0);
    this.used = this.live;
    rows.forEach(dispose);
  }
}
