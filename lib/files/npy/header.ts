// The header of a .npy file: a magic string, a version, a length, then a Python dict literal.

import { describe, formatShape, ValueError } from '../../base/errors.js';
import { BOOL, DTYPE_BY_NAME, Kind, OBJECT, type DTypeInfo } from '../../view/dtypes.js';
import { checkedSize } from '../../view/view.js';
import { parsePythonLiteral, Tuple } from './python-literal.js';

const MAGIC = Buffer.from('\x93NUMPY', 'latin1');
/** The magic string, the version and the longer form of the length. */
export const PREAMBLE_BYTES = MAGIC.length + 2 + 4;
/** NumPy's own limit. A header for 64 axes needs under 1,500. */
const MAX_TEXT_BYTES = 10_000;
/** The most that can lie before the data. */
export const MOST_HEADER_BYTES = PREAMBLE_BYTES + MAX_TEXT_BYTES;
const ALIGNMENT = 64;

export interface Header {
  readonly dtype: DTypeInfo;
  readonly bigEndian: boolean;
  readonly fortran: boolean;
  readonly shape: readonly number[];
}

const KIND_LETTERS = {
  [Kind.Bool]: 'b',
  [Kind.Unsigned]: 'u',
  [Kind.Signed]: 'i',
  [Kind.Float]: 'f',
  [Kind.Object]: 'O',
  [Kind.Timedelta]: 'm',
  [Kind.Datetime]: 'M',
};

const UNSUPPORTED: Readonly<Partial<Record<string, string>>> = {
  f: 'a float width other than 16, 32 and 64 bits',
  c: 'complex numbers',
  M: 'dates in a unit other than Y, M, W, D, h, m, s, ms, us and ns',
  m: 'time spans in a unit other than Y, M, W, D, h, m, s, ms, us and ns',
  S: 'byte strings',
  U: 'strings',
  V: 'raw records',
};

function typeCode(dtype: DTypeInfo): string {
  return `${KIND_LETTERS[dtype.kind]}${dtype.bytes}${dtype.unit ? `[${dtype.unit}]` : ''}`;
}

export function truncated(what: string, needed: number, found: number): ValueError {
  return new ValueError(`the file is truncated: its ${what} needs ${needed} bytes, and has ${found}`);
}

/** Where the header's text lies, from the first bytes of the file. */
export function parsePreamble(bytes: Buffer): { start: number; length: number } {
  if (bytes.length === 0 || !MAGIC.subarray(0, bytes.length).equals(bytes.subarray(0, MAGIC.length))) {
    let cause = bytes.length === 0 ? 'it is empty' : 'it does not start with the magic string';
    if (bytes.toString('latin1', 0, 2) === 'PK') cause = 'it is a zip archive, such as an .npz';
    if (bytes[0] === 0x80) cause = 'it holds pickled data, which can run code and is never loaded';
    throw new ValueError(`not a .npy file: ${cause}`);
  }
  const [major, minor] = bytes.subarray(MAGIC.length);
  if (bytes.length >= MAGIC.length + 2 && (major < 1 || major > 3 || minor !== 0)) {
    throw new ValueError(`unsupported .npy version ${major}.${minor}; 1.0, 2.0 and 3.0 are read`);
  }
  const start = major > 1 ? PREAMBLE_BYTES : PREAMBLE_BYTES - 2;
  if (bytes.length < start) throw truncated('header', start, bytes.length);
  const length = bytes.readUIntLE(MAGIC.length + 2, start - MAGIC.length - 2);
  if (length > MAX_TEXT_BYTES)
    throw new ValueError(`the header is too large: ${length} bytes, and the limit is ${MAX_TEXT_BYTES}`);
  return { start, length };
}

function parseDescr(descr: unknown): Pick<Header, 'dtype' | 'bigEndian'> {
  if (typeof descr !== 'string') throw new ValueError('unsupported dtype: the file holds structured records');
  const code = descr.replace(/^[<>|=]/, '');
  if (code.startsWith('O'))
    throw new ValueError('the file holds pickled Python objects, which can run code and are never loaded');
  const dtype =
    code === '?' ? BOOL : [...DTYPE_BY_NAME.values()].find((candidate) => typeCode(candidate) === code);
  if (dtype) return { dtype, bigEndian: descr.startsWith('>') };
  const kind = UNSUPPORTED[code.charAt(0)];
  throw new ValueError(`unsupported dtype ${describe(descr)}${kind ? `: the file holds ${kind}` : ''}`);
}

function parseHeader(text: string): Header {
  const fields = parsePythonLiteral(text);
  const keys = fields instanceof Map ? [...fields.keys()].sort().join() : '';
  if (!(fields instanceof Map) || keys !== 'descr,fortran_order,shape') {
    throw new ValueError('the header is malformed: it must have just descr, fortran_order and shape');
  }
  const fortran: unknown = fields.get('fortran_order');
  const shape: unknown = fields.get('shape');
  if (typeof fortran !== 'boolean')
    throw new ValueError('the header is malformed: fortran_order must be True or False');
  if (
    !(shape instanceof Tuple) ||
    !shape.items.every((length): length is number => typeof length === 'number' && length >= 0)
  ) {
    throw new ValueError('the header is malformed: shape must be a tuple of lengths');
  }
  checkedSize(shape.items, "the header's shape");
  return { ...parseDescr(fields.get('descr')), fortran, shape: shape.items };
}

/** The header, and the byte at which the data starts. `bytes` may reach past the header. */
export function parseFileStart(bytes: Buffer): [header: Header, dataOffset: number] {
  const { start, length } = parsePreamble(bytes);
  if (bytes.length < start + length) throw truncated('header', length, bytes.length - start);
  return [parseHeader(bytes.toString('latin1', start, start + length)), start + length];
}

/** Version 1.0, which every NumPy reads, padded so that the data is aligned and to at least `room` bytes. */
export function formatHeader(dtype: DTypeInfo, shape: readonly number[], fortran: boolean, room = 0): Buffer {
  if (dtype === OBJECT)
    throw new ValueError('arr: an object array cannot be saved, as .npy stores those pickled');
  const lengths = formatShape(shape).slice(1, -1) + (shape.length === 1 ? ',' : '');
  const text = `{'descr': '${dtype.bytes === 1 ? '|' : '<'}${typeCode(dtype)}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${lengths}), }`;
  const start = PREAMBLE_BYTES - 2;
  const header = Buffer.alloc(
    Math.ceil(Math.max(room, start + text.length + 1) / ALIGNMENT) * ALIGNMENT,
    ' ',
  );
  header.set([...MAGIC, 1, 0]);
  header.writeUInt16LE(header.length - start, start - 2);
  header.write(text, start, 'latin1');
  header.write('\n', header.length - 1);
  return header;
}
