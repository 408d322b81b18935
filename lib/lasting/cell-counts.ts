// How often each int64 cell has come. While they are few, a key table finds their counts. Many would miss the cache at
// each row, so then they are piled up, and sorted now and again.

import { runRoutine } from '../addon/routines.js';
import { takeAlong } from '../compute/indexing/take.js';
import { KeyTable } from '../compute/keys/key-table.js';
import { sorted, stableOrder } from '../compute/ordering/sorting.js';
import { standInFor } from '../folds/keyed-ops.js';
import { allocate } from '../memory/allocate.js';
import { withLongLivedResults } from '../memory/collecting.js';
import { asDType, copyInto, reshaped } from '../memory/copying.js';
import { dispose } from '../memory/disposal.js';
import { FLOAT64, INT32, INT64, UINT64 } from '../view/dtypes.js';
import { sliceAxis } from '../view/reshaping.js';
import type { View } from '../view/view.js';
import { accumulate, States, type Grouped } from './states.js';

/** Both are int64, and the cells ascend. */
export interface Counted {
  readonly cells: View;
  readonly counts: View;
}

const MOST_IN_TABLE = 2 ** 17;
const LEAST_PILE = 2 ** 21;

export function inOrder({ cells, counts }: Counted): Counted {
  const order = stableOrder(cells);
  return { cells: takeAlong(cells, order), counts: takeAlong(counts, order) };
}

function joined(a: Counted, b: Pick<Counted, 'cells'> & Partial<Counted>): Counted {
  const rooms = [0, 1].map(() => allocate([a.cells.size + b.cells.size], INT64));
  const size = runRoutine('joinCells', ...rooms, a.cells, a.counts, b.cells, b.counts);
  return { cells: sliceAxis(rooms[0], 0, 0, size), counts: sliceAxis(rooms[1], 0, 0, size) };
}

export class CellCounts {
  private readonly table = new KeyTable();
  private readonly inTable = new States({ kernel: 'count', work: FLOAT64 });
  private pile = allocate([0], INT64);
  private piled = 0;
  /** From earlier piles. */
  private counted: Counted = { cells: this.pile, counts: this.pile };

  add(cells: View): void {
    if (this.table.count <= MOST_IN_TABLE) {
      const numbered = this.numbered(cells);
      accumulate([[this.inTable, { a: standInFor(cells) }]], numbered);
      dispose(numbered.codes);
      return;
    }
    if (this.piled + cells.size > this.pile.size) {
      this.countPile();
      const size = Math.max(LEAST_PILE, this.counted.cells.size, cells.size);
      if (size > this.pile.size) {
        dispose(this.pile);
        this.pile = withLongLivedResults(() => allocate([size], INT64));
      }
    }
    copyInto(sliceAxis(this.pile, 0, this.piled, cells.size), cells);
    this.piled += cells.size;
  }

  /** Here the cells may be in any order. */
  merge({ cells, counts }: Counted): void {
    this.inTable.merge(reshaped(asDType(counts, UINT64), [counts.size, 1]), this.numbered(cells));
  }

  all(): Counted {
    this.countPile();
    const { table, counted } = this;
    const own = inOrder({
      cells: (table.keys().get(undefined) as View | undefined) ?? allocate([0], INT64),
      counts: asDType(this.inTable.finish(table.count)[0], INT64),
    });
    return counted.cells.size === 0 ? own : joined(own, counted);
  }

  close(): void {
    this.table.clear();
    this.inTable.close();
    dispose(this.pile);
  }

  private countPile(): void {
    if (this.piled === 0) return;
    const cells = sorted(sliceAxis(this.pile, 0, 0, this.piled));
    [this.counted, this.piled] = [joined(this.counted, { cells }), 0];
    dispose(cells);
  }

  private numbered(cells: View): Grouped & { codes: View } {
    const codes =
      cells.size > 0 ? this.table.numberRows(new Map([[undefined, cells]])) : allocate([0], INT32);
    return { codes, groups: this.table.count, firstRow: 0 };
  }
}
