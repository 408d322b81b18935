import type { ConcatenateCall } from '../../../types/verbs.js';
import { attributed, describe, expected, typeError, ValueError } from '../../base/errors.js';
import { joinAlong } from '../../compute/indexing/join.js';
import { withSharedCategoriesKept } from '../../compute/keys/key-sets.js';
import { fitsDoubles } from '../../compute/numeric/exact-casts.js';
import { allocate } from '../../memory/allocate.js';
import { FLOAT64, isInteger, Kind, OBJECT, promoteAll } from '../../view/dtypes.js';
import { broadcastView } from '../../view/reshaping.js';
import { View } from '../../view/view.js';
import {
  asArray,
  asKey,
  dtypeOf,
  familyOf,
  lengthOf,
  named,
  Table,
  typeName,
  type Values,
} from './columns.js';
import { defineVerb } from './define-verb.js';
import { fillerOf, hasNoValue } from './gaps.js';

/** A part with no rows, or of another family and with only gaps, takes the type of the others. */
function ofOneFamily(parts: readonly Values[], name: string): readonly Values[] {
  if (parts.every((part) => dtypeOf(part) === dtypeOf(parts[0]))) return parts;
  const model = parts.find((part) => !hasNoValue(part, name)) ?? parts[0];
  const dtype = dtypeOf(model);
  return parts.map((part, i) => {
    if (lengthOf(part) === 0) return allocate([0], dtype);
    if (familyOf(part) === familyOf(model)) return part;
    if (hasNoValue(part, name))
      return broadcastView(
        fillerOf(dtype.kind < Kind.Float ? FLOAT64 : dtype, null, name),
        [lengthOf(part)],
        name,
      );
    throw typeError(
      `it is ${typeName(model)} in tables[${parts.indexOf(model)}], and ${typeName(part)} in tables[${i}]`,
    );
  });
}

function joined(given: readonly Values[], name: string): Values {
  const parts = ofOneFamily(given, name);
  const keys = parts.filter((part) => !(part instanceof View));
  if (keys.length === parts.length || (keys.length > 0 && dtypeOf(keys[0]) === OBJECT)) {
    const shared = withSharedCategoriesKept(parts.map((part) => asKey(part, name)));
    return {
      ...shared[0],
      codes: joinAlong(
        shared.map(({ codes }) => codes),
        0,
      ),
    };
  }
  const arrays = parts.map(asArray);
  const isRounded = ({ dtype }: View, i: number): boolean =>
    isInteger(dtype) && dtype.big && !fitsDoubles(arrays[i]);
  const rounded =
    promoteAll([...new Set(arrays.map(dtypeOf))]) === FLOAT64 ? arrays.findIndex(isRounded) : -1;
  if (rounded < 0) return joinAlong(arrays, 0);
  throw new ValueError(
    `its types join as float64, which would round the whole numbers of tables[${rounded}]; give them one dtype`,
  );
}

/** The rows of each table in turn. Columns are matched by name, and widen where nothing is lost. */
export const concatenate: ConcatenateCall<'now'> = defineVerb(
  { name: 'concatenate', args: ['tables'] },
  (given: unknown) => {
    if (!Array.isArray(given)) throw typeError(expected('tables', 'a list of tables', describe(given)));
    if (given.length === 0) throw new ValueError(expected('tables', 'at least one table', 'none'));
    const all = Array.from(given, (table, i) =>
      attributed(`tables[${i}]`, () => Table.from(table, 'the table')),
    );
    // That is what `fromRows` gives for no rows.
    const tables = all.filter(({ columns }) => columns.size > 0);
    const names = new Set(tables.flatMap(({ columns }) => [...columns.keys()]));
    const columns = Array.from(names, (name): [string, Values] => {
      const parts = tables.map((table) => table.columns.get(name));
      const lacking = tables[parts.indexOf(undefined)] as Table | undefined;
      if (lacking)
        throw new ValueError(`tables[${all.indexOf(lacking)}] lacks ${named(name)}, which another has`);
      return [name, attributed(named(name), () => joined(parts as Values[], name))];
    });
    return new Table(
      new Map(columns),
      tables.reduce((rows, table) => rows + table.rows, 0),
    ).toRecord();
  },
);
