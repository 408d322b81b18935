import type { ToRowsCall } from '../../../types/verbs.js';
import { toFlag, type Options } from '../../args/options.js';
import { checkRoomToKeep } from '../../base/heap.js';
import { withoutUnused } from '../../compute/keys/key.js';
import { bytesOfValue, listerFor, listOf } from '../../compute/listing/lists.js';
import { asHeld } from '../../memory/coded.js';
import { toNested } from '../../view/elements.js';
import { sliceAxis } from '../../view/reshaping.js';
import { View } from '../../view/view.js';
import { dtypeOf, Table, type Values } from './columns.js';
import { defineVerb } from './define-verb.js';
import { generated } from './generated.js';

/** The lists of a block of rows stay in the cache, and die young. */
const BLOCK_VALUES = 2 ** 14;
const BYTES_PER_ROW = 48;

type Block = (start: number, count: number) => unknown[];
type Assemble = (rows: unknown[], start: number, count: number, lists: readonly unknown[][]) => void;

function blocksOf(values: Values, json: boolean): Block {
  if (values instanceof View) {
    const list = listerFor(values, json);
    return (start, count) => list(sliceAxis(values, 0, start, count));
  }
  const { codes, categories } = values.count > values.codes.size ? withoutUnused(values) : values;
  const items = listOf(categories as View, json);
  return (start, count) =>
    (toNested(sliceAxis(asHeld(codes), 0, start, count)) as number[]).map((code) => items[code]);
}

function assemblerOf(names: readonly string[], rows: number): Assemble {
  // Without brackets, that name would set the prototype.
  const keyOf = (name: string): string => (name === '__proto__' ? '["__proto__"]' : JSON.stringify(name));
  const write = (): string => `
    const [${names.map((_, i) => `list${i}`).join()}] = lists;
    for (let i = 0; i < count; i++) rows[start + i] = { ${names.map((name, i) => `${keyOf(name)}: list${i}[i]`).join()} };`;
  const model = Object.fromEntries<unknown>(names.map((name) => [name, null]));
  return (
    generated<Assemble>(rows, names.length, 'rows, start, count, lists', write) ??
    ((all, start, count, lists) => {
      for (let i = 0; i < count; i++) {
        const row = (all[start + i] = { ...model });
        for (let column = 0; column < names.length; column++) row[names[column]] = lists[column][i];
      }
    })
  );
}

/** An object for each row. With `json`, each column has one JSON type, and a gap is null. */
export const toRows: ToRowsCall = defineVerb(
  { name: 'toRows', args: ['t'], options: ['json'] },
  (t: unknown, options: Options) => {
    const [{ columns, rows }, json] = [Table.from(t), toFlag(options.json, 'json')];
    const bytes = [...columns.values()].reduce(
      (total, values) => total + bytesOfValue(dtypeOf(values)),
      BYTES_PER_ROW,
    );
    checkRoomToKeep(rows, 'rows', rows * bytes);
    const blocks = Array.from(columns.values(), (values) => blocksOf(values, json));
    const [assemble, all] = [assemblerOf([...columns.keys()], rows), new Array<unknown>(rows)];
    const step = Math.max(256, Math.ceil(BLOCK_VALUES / columns.size));
    for (let start = 0; start < rows; start += step) {
      const count = Math.min(step, rows - start);
      assemble(
        all,
        start,
        count,
        blocks.map((block) => block(start, count)),
      );
    }
    return all;
  },
);
