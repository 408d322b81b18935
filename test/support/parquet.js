// Makes Parquet files byte by byte, in the forms that other writers use and with the faults that they have.

const zlib = require('node:zlib');

const TYPES = ['BOOLEAN', 'INT32', 'INT64', 'INT96', 'FLOAT', 'DOUBLE', 'BYTE_ARRAY', 'FIXED'];
const Encoding = { plain: 0, runs: 3, bitPacked: 4, dictionary: 8, alp: 10 };

function varint(value) {
  const bytes = [];
  for (let rest = BigInt(value); bytes.length === 0 || rest > 0n; rest >>= 7n)
    bytes.push(Number(rest & 127n) | (rest > 127n ? 128 : 0));
  return Buffer.from(bytes);
}

const THRIFT_TYPES = { number: 5, bigint: 6, string: 8 };
const typeOf = (value) => THRIFT_TYPES[typeof value] ?? (Array.isArray(value) ? 9 : 12);

/** An object is a struct, with its fields' numbers as keys. A number is an i32, and a bigint an i64. */
function thrift(value) {
  const type = typeOf(value);
  if (type < 8) return varint(value < 0 ? -2n * BigInt(value) - 1n : 2n * BigInt(value));
  if (type === 8) return Buffer.concat([varint(Buffer.byteLength(value)), Buffer.from(value)]);
  if (type === 9)
    return Buffer.concat([Buffer.of(0xf0 | typeOf(value[0])), varint(value.length), ...value.map(thrift)]);
  const fields = Object.entries(value).flatMap(([id, field]) => {
    if (field === undefined) return [];
    if (typeof field === 'boolean') return [Buffer.of(field ? 1 : 2), thrift(Number(id))];
    return [Buffer.of(typeOf(field)), thrift(Number(id)), thrift(field)];
  });
  return Buffer.concat([...fields, Buffer.of(0)]);
}

/** Lowest byte first. */
function littleEndian(value, size) {
  return Buffer.from(Array.from({ length: size }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 255n)));
}

const sized = (bytes) => Buffer.concat([littleEndian(bytes.length, 4), bytes]);

function packed(numbers, width) {
  const bytes = Buffer.alloc(Math.ceil(numbers.length / 8) * width);
  numbers.forEach((number, i) => {
    for (let bit = 0; bit < width; bit++)
      bytes[(i * width + bit) >> 3] |= ((number >> bit) & 1) << ((i * width + bit) % 8);
  });
  return bytes;
}

function runs(numbers, width) {
  if (numbers.every((number) => number === numbers[0]))
    return Buffer.concat([varint(2 * numbers.length), littleEndian(numbers[0] ?? 0, Math.ceil(width / 8))]);
  return Buffer.concat([varint(2 * Math.ceil(numbers.length / 8) + 1), packed(numbers, width)]);
}

function plain(type, values) {
  if (type === 'BOOLEAN') return packed(values.map(Number), 1);
  if (type === 'DOUBLE' || type === 'FLOAT')
    return Buffer.from((type === 'FLOAT' ? Float32Array : Float64Array).from(values).buffer);
  const encode = {
    INT32: (value) => littleEndian(value, 4),
    INT64: (value) => littleEndian(value, 8),
    INT96: ([day, nanoseconds]) => Buffer.concat([littleEndian(nanoseconds, 8), littleEndian(day, 4)]),
    BYTE_ARRAY: (value) => sized(Buffer.from(value)),
    FIXED: (value) => value,
  }[type];
  return Buffer.concat(values.map(encode));
}

/** A block of LZ4, with the matches that a table of the last four bytes finds. */
function lz4(bytes) {
  const [parts, seen] = [[], new Map()];
  const rest = (count) =>
    count < 15 ? [] : [...new Array(Math.floor((count - 15) / 255)).fill(255), (count - 15) % 255];
  const add = (literals, more = 0) =>
    parts.push(
      Buffer.of((Math.min(literals.length, 15) << 4) | Math.min(more, 15), ...rest(literals.length)),
      literals,
    );
  let start = 0;
  for (let at = 0; at < bytes.length - 12; at++) {
    const from = seen.get(bytes.readInt32LE(at)) ?? -Infinity;
    seen.set(bytes.readInt32LE(at), at);
    if (at < start || at - from > 65535) continue;
    let length = 4;
    while (at + length < bytes.length - 5 && bytes[from + length] === bytes[at + length]) length++;
    add(bytes.subarray(start, at), length - 4);
    parts.push(littleEndian(at - from, 2), Buffer.from(rest(length - 4)));
    start = at + length;
  }
  add(bytes.subarray(start));
  return Buffer.concat(parts);
}

/** One stretch, in two blocks. */
function hadoopLz4(bytes) {
  const size = ({ length }) => littleEndian(length, 4).reverse();
  const halves = [bytes.subarray(0, bytes.length >> 1), bytes.subarray(bytes.length >> 1)];
  const blocks = halves.filter(({ length }) => length > 0).map(lz4);
  return Buffer.concat([size(bytes), ...blocks.flatMap((block) => [size(block), block])]);
}

/** Each is its number in the format, and what compresses with it. */
const CODECS = {
  none: [0, (bytes) => bytes],
  gzip: [2, zlib.gzipSync],
  brotli: [4, zlib.brotliCompressSync],
  hadoopLz4: [5, hadoopLz4],
  oldLz4: [5, lz4],
  lz4: [7, lz4],
};

/** As the last eight bytes of gzip have it. */
const crcOf = (bytes) => zlib.gzipSync(bytes, { level: 0 }).subarray(-8).readInt32LE();

function pagesOf(column, values, { codec: [, compress], version, pageRows, hasCrc }) {
  const { type, encoding = Encoding.plain, depth = Number(column.values.includes(null)) } = column;
  const page = (kind, header, body, levels = Buffer.alloc(0)) => {
    const stored = Buffer.concat([levels, compress(body)]);
    const sizes = { 2: levels.length + body.length, 3: stored.length, 4: hasCrc ? crcOf(stored) : undefined };
    return Buffer.concat([thrift({ 1: kind, ...sizes, [5 + kind]: header, ...column.header }), stored]);
  };
  const dictionary = column.dictionary ?? [...new Set(values)].filter((value) => value !== null);
  const [numbers, width] = [
    new Map(dictionary.map((value, i) => [value, i])),
    32 - Math.clz32(Math.max(0, dictionary.length - 1)),
  ];
  const pages =
    encoding === Encoding.dictionary
      ? [page(2, { 1: dictionary.length, 2: 0 }, plain(type, dictionary))]
      : [];
  for (let start = 0; start < values.length; start += pageRows) {
    const rows = values.slice(start, start + pageRows);
    const present = rows.filter((value) => value !== null);
    const body =
      column.body ??
      (encoding === Encoding.dictionary
        ? Buffer.concat([
            Buffer.of(width),
            runs(
              present.map((value) => numbers.get(value)),
              width,
            ),
          ])
        : plain(type, present));
    const levels = depth
      ? runs(
          rows.map((value) => (value === null ? depth - 1 : depth)),
          32 - Math.clz32(depth),
        )
      : Buffer.alloc(0);
    const before = column.oldLevels ?? (depth ? sized(levels) : levels);
    pages.push(
      version === 2
        ? page(
            3,
            {
              1: rows.length,
              2: rows.length - present.length,
              3: rows.length,
              4: encoding,
              5: levels.length,
              6: 0,
            },
            body,
            levels,
          )
        : page(
            0,
            {
              1: rows.length,
              2: encoding,
              3: column.oldLevels ? Encoding.bitPacked : Encoding.runs,
              4: Encoding.runs,
            },
            Buffer.concat([before, body]),
          ),
    );
  }
  return Buffer.concat(pages);
}

/**
 * A column has a `type` and `values`, and perhaps an `encoding`, a `dictionary`, or the `parents` that it is in. Its
 * `element`, `chunk`, `meta` and `header`, and the file's `footer`, have fields that replace the usual ones.
 */
function parquetFile(columns, options = {}) {
  const {
    codec = CODECS.none,
    version = 1,
    groupRows = Infinity,
    pageRows = Infinity,
    hasCrc = false,
  } = options;
  const all = Object.entries(columns);
  const rows = all[0][1].values.length;
  const [parts, groups] = [[Buffer.from('PAR1')], []];
  let at = 4;
  for (let start = 0; start < rows; start += groupRows) {
    const count = BigInt(Math.min(groupRows, rows - start));
    const chunks = all.map(([name, column]) => {
      const pages = pagesOf(column, column.values.slice(start, start + groupRows), {
        codec,
        version,
        pageRows,
        hasCrc,
      });
      const [position, size] = [BigInt(at), BigInt(pages.length)];
      at += parts[parts.push(pages) - 1].length;
      const meta = {
        1: TYPES.indexOf(column.type),
        2: [0],
        3: [name],
        4: codec[0],
        5: count,
        6: size,
        7: size,
        9: position,
      };
      return { 2: position, 3: { ...meta, ...column.meta }, ...column.chunk };
    });
    groups.push({ 1: chunks, 2: 0n, 3: count });
  }
  const elements = all.flatMap(([name, { type, values, parents = [], element }]) => [
    ...parents.map((parent) => ({ 3: 1, 5: 1, ...parent })),
    {
      1: TYPES.indexOf(type),
      2: type === 'FIXED' ? values.find(Boolean).length : undefined,
      3: Number(values.includes(null)),
      4: name,
      ...element,
    },
  ]);
  const footer = thrift({
    1: 1,
    2: [{ 4: 'root', 5: all.length }, ...elements],
    3: BigInt(rows),
    4: groups,
    ...options.footer,
  });
  return Buffer.concat([...parts, footer, littleEndian(footer.length, 4), Buffer.from('PAR1')]);
}

module.exports = { CODECS, Encoding, littleEndian, packed, parquetFile };
