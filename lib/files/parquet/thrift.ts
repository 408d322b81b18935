// Thrift's compact protocol, in which Parquet has its footer and its pages' headers.

import { checkHeapRoom } from '../../base/heap.js';
import { damaged } from './errors.js';

type Value = number | boolean | Buffer | Struct | Value[] | undefined;

/** The format has no field beyond this, and no struct nearly so deep. */
const [LAST_FIELD, DEEPEST] = [31, 32];

const Type = {
  true: 1,
  false: 2,
  byte: 3,
  long: 6,
  double: 7,
  bytes: 8,
  list: 9,
  set: 10,
  map: 11,
  struct: 12,
};

/** Its fields go by their numbers. One of another type than is asked for counts as absent. */
export class Struct {
  readonly fields: Value[] = [];

  /** Of a union: the number of the field that it has, or -1. */
  get chosen(): number {
    return this.fields.length - 1;
  }

  number(field: number): number | undefined {
    const value = this.fields[field];
    return typeof value === 'number' ? value : undefined;
  }

  /** A number that must be there, and not be negative. */
  count(field: number): number {
    const value = this.number(field) ?? -1;
    if (value >= 0 && Number.isSafeInteger(value)) return value;
    throw damaged('a size, a count or a position is not valid');
  }

  flag(field: number): boolean | undefined {
    const value = this.fields[field];
    return typeof value === 'boolean' ? value : undefined;
  }

  text(field: number): string {
    const value = this.fields[field];
    return value instanceof Uint8Array ? value.toString('utf8', 0, 2 ** 24) : '';
  }

  struct(field: number): Struct | undefined {
    const value = this.fields[field];
    return value instanceof Struct ? value : undefined;
  }

  structs(field: number): Struct[] {
    const value = this.fields[field] ?? [];
    if (Array.isArray(value) && value.every((item) => item instanceof Struct)) return value;
    throw damaged('a list in its footer is not valid');
  }
}

class Parser {
  at = 0;
  private made = 0;

  constructor(private readonly bytes: Buffer) {}

  /** Past the end every byte is 0, which ends a struct. */
  struct(depth: number): Struct {
    const struct = new Struct();
    for (let [field, header] = [0, this.byte()]; header !== 0; header = this.byte()) {
      field = header >> 4 === 0 ? this.signed() : field + (header >> 4);
      const type = header & 15;
      const value = type === Type.true || type === Type.false ? type === Type.true : this.value(type, depth);
      if (field >= 0 && field <= LAST_FIELD) struct.fields[field] = value;
    }
    return struct;
  }

  private byte(): number {
    return this.at++ < this.bytes.length ? this.bytes[this.at - 1] : 0;
  }

  private unsigned(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw damaged('a number in a header is too long');
  }

  private signed(): number {
    const folded = this.unsigned();
    return folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
  }

  private list(count: number, types: readonly number[], depth: number): Value[] {
    const items: Value[] = [];
    while (items.length < count && this.at <= this.bytes.length)
      items.push(this.value(types[items.length % types.length], depth + 1));
    return items;
  }

  private value(type: number, depth: number): Value {
    if (depth > DEEPEST || type === 0 || type > Type.struct) throw damaged('a header is not valid');
    if (++this.made % 2 ** 16 === 0) checkHeapRoom(this.made, 160 * this.made);
    if (type <= Type.byte) return (this.byte() << 24) >> 24;
    if (type <= Type.long) return this.signed();
    if (type === Type.struct) return this.struct(depth + 1);
    if (type <= Type.bytes) {
      const size = type === Type.double ? 8 : this.unsigned();
      return this.bytes.subarray(this.at, (this.at += size));
    }
    if (type === Type.map) {
      const count = this.unsigned();
      const types = count > 0 ? this.byte() : 0;
      return this.list(2 * count, [types >> 4, types & 15], depth);
    }
    const header = this.byte();
    return this.list(header >> 4 === 15 ? this.unsigned() : header >> 4, [header & 15], depth);
  }
}

/** The struct at the start of these bytes, and its size. If that is more than they have, it is incomplete. */
export function parseStruct(bytes: Buffer): [struct: Struct, size: number] {
  const parser = new Parser(bytes);
  return [parser.struct(0), parser.at];
}
