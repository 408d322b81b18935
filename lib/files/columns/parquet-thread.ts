// The program of the thread that reads Parquet. It starts itself a second time to do the work: the thread that
// waits could never learn that a worker had run out of memory, and this one can tell it.

import { pathToFileURL } from 'node:url';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import * as zlib from 'node:zlib';
import type * as Hyparquet from 'hyparquet' with { 'resolution-mode': 'import' };
import type { DType } from '../../../types/dtypes.js';
import type { ParquetColumn, ParquetJob, ParquetMessage } from './parquet.js';

const job = workerData as ParquetJob;

function supervise({ port, sent, ...rest }: ParquetJob): void {
  const send = (message: ParquetMessage): void => {
    port.postMessage(message, 'columns' in message ? buffersOf(message.columns) : []);
    Atomics.add(sent, 0, 1);
    Atomics.notify(sent, 0);
  };
  const worker = new Worker(__filename, { workerData: rest });
  worker.on('message', send);
  worker.on('error', ({ message }: Error) => {
    send({ error: `the Parquet file cannot be read: ${message}` });
  });
  port.on('message', (bytes: ArrayBuffer) => {
    worker.postMessage(bytes, [bytes]);
  });
}

function buffersOf(columns: readonly ParquetColumn[]): ArrayBuffer[] {
  return columns
    .flatMap((column) => ('texts' in column ? [column.codes] : [column.values, column.gaps]))
    .map(({ buffer }) => buffer as ArrayBuffer);
}

const STORAGES = {
  bool: Uint8Array,
  int32: Int32Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};
const UNITS = { MILLIS: 'ms', MICROS: 'us', NANOS: 'ns' } as const;

function dtypeOf({ element, children }: Hyparquet.SchemaTree): DType | 'text' | undefined {
  const { type, converted_type: converted = '', logical_type: logical } = element;
  if (children.length > 0 || element.repetition_type === 'REPEATED' || converted === 'JSON') return undefined;
  if (logical?.type === 'TIMESTAMP') return `datetime64[${UNITS[logical.unit]}]`;
  if (converted.startsWith('TIMESTAMP_'))
    return converted.endsWith('MILLIS') ? 'datetime64[ms]' : 'datetime64[us]';
  if (converted === 'DATE' || logical?.type === 'DATE') return 'datetime64[D]';
  if (converted === 'DECIMAL' || logical?.type === 'DECIMAL') return 'float64';
  if (logical?.type === 'FLOAT16') return 'float32';
  const isUnsigned = converted.startsWith('UINT_') || (logical?.type === 'INTEGER' && !logical.isSigned);
  const plain = {
    BOOLEAN: 'bool',
    INT32: isUnsigned ? 'uint32' : 'int32',
    INT64: isUnsigned ? 'uint64' : 'int64',
    INT96: 'datetime64[ns]',
    FLOAT: 'float32',
    DOUBLE: 'float64',
    BYTE_ARRAY: 'text',
    FIXED_LEN_BYTE_ARRAY: logical?.type === 'UUID' ? 'text' : undefined,
  } as const;
  return type && plain[type];
}

/** The column, and what writes a stretch of values into it. */
function newColumn(
  field: Hyparquet.SchemaTree,
  rows: number,
): [ParquetColumn, (values: ArrayLike<unknown>, start: number) => void] {
  const [{ name }, dtype] = [field.element, dtypeOf(field)];
  if (!dtype)
    throw new Error(
      `the column ${JSON.stringify(name)} holds lists, records or raw bytes; leave it out with columns`,
    );
  const eachValue =
    (put: (value: unknown, row: number) => void) =>
    (values: ArrayLike<unknown>, start: number): void => {
      for (let i = 0; i < values.length && start + i < rows; i++) put(values[i] ?? null, start + i);
    };
  if (dtype === 'text') {
    const [column, numbers] = [
      { name, texts: [] as (string | null)[], codes: new Int32Array(rows) },
      new Map<unknown, number>(),
    ];
    return [
      column,
      eachValue((text, row) => {
        if (text !== null && typeof text !== 'string')
          throw new Error(`the column ${JSON.stringify(name)} holds neither text nor numbers`);
        if (!numbers.has(text)) numbers.set(text, column.texts.push(text) - 1);
        column.codes[row] = numbers.get(text) as number;
      }),
    ];
  }
  const values = new (dtype in STORAGES ? STORAGES[dtype as keyof typeof STORAGES] : BigInt64Array)(rows);
  const gaps = new Uint8Array(rows);
  const convert = dtype.includes('int64') || dtype.startsWith('date') ? BigInt : Number;
  return [
    { name, dtype, values, gaps },
    eachValue((value, row) => {
      if (value === null) gaps[row] = 1;
      else values[row] = convert(value as number);
    }),
  ];
}

async function read(port: NonNullable<typeof parentPort>): Promise<ParquetColumn[]> {
  const library = (await import(pathToFileURL(job.library).href)) as typeof Hyparquet;
  const waiting: ((bytes: ArrayBuffer) => void)[] = [];
  port.on('message', (bytes: ArrayBuffer) => waiting.shift()?.(bytes));
  const slice = (start: number, end = job.size): Promise<ArrayBuffer> =>
    new Promise((resolve) => {
      waiting.push(resolve);
      port.postMessage({ start, end });
    });
  const file = { byteLength: job.size, slice };
  const metadata = await library.parquetMetadataAsync(file);
  const fields = library.parquetSchema(metadata).children;
  const chosen =
    job.names?.map((name) => {
      const field = fields.find(({ element }) => element.name === name);
      if (field) return field;
      throw new Error(
        `no column is named ${JSON.stringify(name)}; there are ${JSON.stringify(fields.slice(0, 16).map(({ element }) => element.name))}`,
      );
    }) ?? fields;
  const rows = Math.min(Number(metadata.num_rows), job.maxRows);
  if (8 * rows * chosen.length > job.maxBytes)
    throw new Error(`it would take more than ${job.maxBytes} bytes; raise maxBytes if you trust the file`);
  const columns = new Map(chosen.map((field) => [field.element.name, newColumn(field, rows)]));
  if (columns.size < chosen.length) throw new Error('two columns have one name');

  const raw = (value: unknown): unknown => value;
  const parsers = {
    timestampFromMilliseconds: raw,
    timestampFromMicroseconds: raw,
    timestampFromNanoseconds: raw,
    dateFromDays: raw,
  } as Hyparquet.ParquetParsers;
  const unzstd = Reflect.get(zlib, 'zstdDecompressSync') as typeof zlib.gunzipSync | undefined;
  const bounded =
    (expand: typeof zlib.gunzipSync) =>
    (bytes: Uint8Array, length: number): Uint8Array =>
      expand(bytes, { maxOutputLength: Math.max(1, length) });
  const lacking = (codec: string) => (): never => {
    throw new Error(`it is compressed with ${codec}: npm install hyparquet-compressors`);
  };
  const added =
    job.codecs === undefined
      ? {}
      : ((await import(pathToFileURL(job.codecs).href)) as { compressors: Hyparquet.Compressors })
          .compressors;
  const compressors = {
    ZSTD: lacking('zstd'),
    LZ4: lacking('LZ4'),
    LZ4_RAW: lacking('LZ4'),
    ...added,
    GZIP: bounded(zlib.gunzipSync),
    BROTLI: bounded(zlib.brotliDecompressSync),
    ...(unzstd && { ZSTD: bounded(unzstd) }),
  };
  let [rowStart, cells] = [0, 0];
  // A group at a time, so that only one is ever held as JS values.
  for (const group of metadata.row_groups) {
    const rowEnd = Math.min(rowStart + Number(group.num_rows), rows);
    const chunks: Hyparquet.ColumnData[] = [];
    if (rowEnd > rowStart)
      await library.parquetRead({
        file,
        metadata,
        columns: [...columns.keys()],
        rowStart,
        rowEnd,
        parsers,
        compressors,
        onChunk: (chunk) => chunks.push(chunk),
        onComplete: () => undefined,
      });
    for (const { columnName, columnData, rowStart: start } of chunks) {
      columns.get(columnName)?.[1](columnData, start);
      cells += Math.max(0, Math.min(columnData.length, rows - start));
    }
    rowStart = rowEnd;
  }
  if (cells !== rows * columns.size) throw new Error('its columns do not have as many rows as it says');
  return [...columns.values()].map(([column]) => column);
}

if ('port' in job) supervise(job);
else if (parentPort) {
  const port = parentPort;
  void read(port).then((columns) => {
    port.postMessage({ columns }, buffersOf(columns));
  });
}
