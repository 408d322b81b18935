// What reading a table has found, as the options that read it again with no guess.

import type { ColumnEntry, Description } from '../../../types/files.js';
import type { Options } from '../../args/options.js';
import { recordOf } from '../../args/records.js';
import { FLOAT64 } from '../../view/dtypes.js';
import type { ColumnSpec } from '../text/settings.js';
import { withoutAbsent } from '../text/sniff/description.js';
import type { FoundTable } from './found.js';

function entryOf({ type = FLOAT64, format, timeZone, disambiguation, dayFirst }: ColumnSpec): ColumnEntry {
  const dtype = (type === 'text' ? type : type.name) as Extract<ColumnEntry, string>;
  const details = withoutAbsent({ format, timeZone, disambiguation, dayFirst });
  return Object.keys(details).length > 0 ? { dtype, ...details } : dtype;
}

/** The options that go into a description as they are, if JSON can hold them. */
function keptOptions({ missing, fillValue, maxRows, maxBytes, fileColumn }: Options): Partial<Description> {
  const isSmall = typeof fillValue === 'bigint' && Number.isSafeInteger(Number(fillValue));
  const kept = {
    missing,
    fillValue: isSmall ? Number(fillValue) : fillValue,
    maxRows: maxRows === Infinity ? undefined : maxRows,
    maxBytes: maxBytes === Infinity ? Number.MAX_SAFE_INTEGER : maxBytes,
    fileColumn,
  };
  return Object.fromEntries(
    Object.entries(kept).filter(([, value]) => value !== undefined && !Number.isNaN(value)),
  );
}

export function describeTable({ columns, layout, mark = '.' }: FoundTable, options: Options): Description {
  return {
    guess: false,
    ...keptOptions(options),
    ...layout,
    ...(layout?.delimiter !== undefined && { decimal: mark }),
    columns: recordOf(columns.map(({ name, spec }) => [name, entryOf(spec)])),
  };
}
