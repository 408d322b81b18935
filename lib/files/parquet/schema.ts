// A file's columns, and what their types mean. The numbers are those of the format's parquet.thrift.

import type { TimeUnit } from '../../../types/dtypes.js';
import type { ReadingName } from '../../../types/parquet.js';
import { checkHeapRoom } from '../../base/heap.js';
import {
  BOOL,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  INT32,
  INT64,
  Kind,
  timeDType,
  UINT32,
  UINT64,
  type DTypeInfo,
} from '../../view/dtypes.js';
import { damaged } from './errors.js';
import type { Struct } from './thrift.js';

/** How a column is stored, and what it is read as unless its values or the user call for something else. */
export interface Stored {
  readonly reading: ReadingName;
  readonly dtype: DTypeInfo | 'text';
  /** Of a decimal. */
  readonly precision?: number;
  readonly scale?: number;
  /** Of a time of day, which is read as a number unless a timedelta is asked for. */
  readonly unit?: TimeUnit;
  /** Whether its times are instants, and not what some clock showed. */
  readonly isInstant?: boolean;
  /** pandas and pyarrow give a column with no values a type that has none. */
  readonly isAlwaysNull?: boolean;
}

export interface Leaf {
  /** Its path. A list or a map has its own name, whatever is in it. */
  readonly name: string;
  /** Among a row group's chunks. */
  readonly place: number;
  /** How many of it and the structs around it may be null. */
  readonly depth: number;
  readonly physical: number;
  /** In bytes, or 0 if that varies. */
  readonly width: number;
  /** Or else why it cannot be read. */
  readonly stored: Stored | string;
}

const PHYSICAL = [
  'BOOLEAN',
  'INT32',
  'INT64',
  'INT96',
  'FLOAT',
  'DOUBLE',
  'BYTE_ARRAY',
  'FIXED_LEN_BYTE_ARRAY',
];
const WIDTHS = [1, 4, 8, 12, 4, 8, 0];
// prettier-ignore
const LOGICAL = [
  '', 'STRING', 'MAP', 'LIST', 'ENUM', 'DECIMAL', 'DATE', 'TIME', 'TIMESTAMP', 'INTERVAL', 'INTEGER', 'NULL', 'JSON',
  'BSON', 'UUID', 'FLOAT16', 'VARIANT', 'GEOMETRY', 'GEOGRAPHY',
];
/** The older way to say the same, with a unit or `unsigned`. */
// prettier-ignore
const CONVERTED = [
  'STRING', 'MAP', 'MAP', 'LIST', 'ENUM', 'DECIMAL', 'DATE', 'TIME ms', 'TIME us', 'TIMESTAMP ms', 'TIMESTAMP us',
  ...new Array<string>(4).fill('INTEGER unsigned'), ...new Array<string>(4).fill('INTEGER'), 'JSON', 'BSON', 'INTERVAL',
];
const UNITS: readonly (TimeUnit | undefined)[] = [undefined, 'ms', 'us', 'ns'];
const BYTES_PER_COLUMN = 4000;
const [OPTIONAL, REPEATED] = [1, 2];
const [DEEPEST, LARGEST_SCALE, LONGEST_NAME] = [255, 1000, 2 ** 16];

export function isStoredAsBytes({ physical }: Leaf): boolean {
  return PHYSICAL[physical].endsWith('ARRAY');
}

/** A logical type from a later version of the format is left for the older mark, or the physical type. */
function meaningOf(element: Struct): [name: string, detail: string | undefined, fields: Struct | undefined] {
  const logical = element.struct(10);
  const [name, fields] = [
    LOGICAL[logical?.chosen ?? 0] as string | undefined,
    logical?.struct(logical.chosen),
  ];
  if (name === 'INTEGER') return [name, fields?.flag(2) === false ? 'unsigned' : undefined, fields];
  if (name) return [name, UNITS[fields?.struct(2)?.chosen ?? 0], fields];
  const [older, detail] = ((CONVERTED[element.number(6) ?? -1] as string | undefined) ?? '').split(' ');
  return [older, detail, undefined];
}

function storedAs(element: Struct, physical: string, width: number): Stored | string {
  const [meaning, detail, fields] = meaningOf(element);
  const [unit, isBytes] = [detail as TimeUnit | undefined, physical.endsWith('ARRAY')];
  const copied = (dtype: DTypeInfo): Stored => ({ reading: 'Copy', dtype });
  if (meaning === 'DECIMAL' && (isBytes || physical === 'INT32' || physical === 'INT64')) {
    const [scale = 0, precision = Infinity] = [1, 2].map(
      (id) => fields?.number(id) ?? element.number(6 + id),
    );
    if (scale < 0 || scale > LARGEST_SCALE) return `is a DECIMAL with a scale of ${scale}`;
    return { reading: 'DecimalFloat', dtype: FLOAT64, scale, precision };
  }
  if (isBytes && ['STRING', 'ENUM', 'JSON'].includes(meaning)) return { reading: 'Text', dtype: 'text' };
  if (meaning === 'UUID' && width === 16) return { reading: 'Uuid', dtype: 'text' };
  if (meaning === 'FLOAT16' && width === 2) return copied(FLOAT16);
  if (meaning === 'DATE' && physical === 'INT32')
    return { reading: 'Day', dtype: timeDType(Kind.Datetime, 'D') };
  if (meaning === 'TIMESTAMP' && physical === 'INT64' && unit)
    return { ...copied(timeDType(Kind.Datetime, unit)), isInstant: fields?.flag(1) ?? true };
  const integer = { INT32: [INT32, UINT32], INT64: [INT64, UINT64] }[physical]?.[
    Number(detail === 'unsigned')
  ];
  if (integer && meaning === 'TIME' && unit) return { ...copied(integer), unit };
  if (integer && meaning === 'INTEGER') return copied(integer);
  if (physical === 'INT96') return { reading: 'JulianTime', dtype: timeDType(Kind.Datetime, 'ns') };
  if (integer && meaning === 'NULL') return { ...copied(integer), isAlwaysNull: true };
  if (meaning !== '' && meaning !== 'NULL') return `has the type ${meaning}, stored as ${physical}`;
  if (isBytes) return { reading: 'Binary', dtype: 'text' };
  if (physical === 'BOOLEAN') return { reading: 'Bool', dtype: BOOL };
  return copied(integer ?? (physical === 'FLOAT' ? FLOAT32 : FLOAT64));
}

interface Group {
  readonly prefix: string;
  readonly depth: number;
  /** Where one of the groups around it cannot be read: that one's name, and why. */
  readonly refusal: readonly [name: string, why: string] | undefined;
  left: number;
}

/** The elements are a tree, with each group before its members. */
export function leavesOf(elements: readonly Struct[]): Leaf[] {
  if (elements.length === 0) throw damaged('it has no schema');
  const leaves: Leaf[] = [];
  let heapBytes = 0;
  const open: Group[] = [{ prefix: '', depth: 0, refusal: undefined, left: elements[0].number(5) ?? 0 }];
  for (const element of elements.slice(1)) {
    while (open.length > 0 && open[open.length - 1].left <= 0) open.pop();
    const parent = open.at(-1);
    if (!parent || open.length > DEEPEST || parent.prefix.length > LONGEST_NAME)
      throw damaged('its schema is not valid');
    parent.left--;
    const [name, repetition, members = 0] = [
      parent.prefix + element.text(4),
      element.number(3),
      element.number(5),
    ];
    const depth = parent.depth + Number(repetition === OPTIONAL);
    const [meaning] = members > 0 ? meaningOf(element) : [''];
    const kind = meaning || (repetition === REPEATED ? 'LIST' : '');
    const refusal = parent.refusal ?? (kind ? ([name, `has the type ${kind}`] as const) : undefined);
    const physical = element.number(1);
    if (members > 0 || physical === undefined) {
      open.push({ prefix: `${name}.`, depth, refusal, left: members });
      continue;
    }
    const width = (WIDTHS[physical] as number | undefined) ?? element.number(2) ?? 0;
    if (!(physical in PHYSICAL) || (physical >= WIDTHS.length && !(width > 0 && width < 2 ** 31)))
      throw damaged('its schema has a type that is not valid');
    // Each name repeats those of its groups, so a short footer could fill the heap.
    heapBytes += BYTES_PER_COLUMN + 2 * name.length;
    if (leaves.length % 64 === 0) checkHeapRoom(0, heapBytes);
    const stored = refusal?.[1] ?? storedAs(element, PHYSICAL[physical], width);
    leaves.push({ name: refusal?.[0] ?? name, place: leaves.length, depth, physical, width, stored });
  }
  if (open.some(({ left }) => left > 0)) throw damaged('its schema is cut short');
  return leaves;
}
