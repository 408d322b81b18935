// Zip archives, a piece at a time and with no event loop. yauzl reads the directory, from a source
// that answers at once; fflate lays out what is written.

import type { ZipInputFile } from 'fflate';
import type { Entry, ZipFile } from 'yauzl';

import { addon } from '../../addon/binary.js';
import { ValueError } from '../../base/errors.js';
import { allocate } from '../../memory/allocate.js';
import { UINT8 } from '../../view/dtypes.js';
import { rangeReader, type Reader, type Source } from '../io/readers.js';
import { fflate, yauzl, zlib } from '../libraries.js';

const STORED = 0;
const DEFLATED = 8;
/** Deflate expands a thousandfold at most, which bounds what one such piece can become. */
const INFLATE_BYTES = 32 * 1024;
/** Up to this size a member is inflated whole, by zlib: quicker, but it takes its size again in memory. */
const WHOLE_INFLATE_BYTES = 128 * 1024 * 1024;

export interface Member {
  readonly name: string;
  /** Once expanded. */
  readonly size: number;
  /** What `use` returns is passed on only if the whole member matches its checksum. */
  read<Result>(use: (reader: Reader) => Result): Result;
}

function damaged(cause: string): ValueError {
  return new ValueError(`the archive is damaged: ${cause}`);
}

/** A running CRC-32. zlib's is many times quicker than fflate's, but came only with Node 20.15. */
function checksummer(): (chunk: Uint8Array) => number {
  const { crc32 } = zlib() as Partial<ReturnType<typeof zlib>>;
  let sum = 0;
  if (crc32) return (chunk) => (chunk.length === 0 ? sum : (sum = crc32(chunk, sum)));
  const file = new (fflate().ZipPassThrough)('');
  file.ondata = () => undefined;
  return (chunk) => (file.push(chunk, true), file.crc >>> 0);
}

/** The answer of a yauzl call, which has come by the time that the call returns. */
function answerOf<Answer>(ask: (reply: (error: Error | null, answer?: Answer) => void) => void): Answer {
  const replies: { error: Error | null; answer?: Answer }[] = [];
  ask((error, answer) => replies.push({ error, answer }));
  const { error, answer } = replies[0];
  if (error) throw damaged(error.message);
  return answer as Answer;
}

function openArchive(source: Source): ZipFile {
  const { RandomAccessReader, fromRandomAccessReader } = yauzl();
  class SourceReader extends RandomAccessReader {
    override read(
      into: Buffer,
      at: number,
      length: number,
      from: number,
      done: (error: null, count: number) => void,
    ) {
      done(null, from < source.size ? source.readAt(into.subarray(at, at + length), from) : 0);
    }
  }
  // Names are never used as paths, so they need none of the checks that come with decoding them.
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  return answerOf((reply) => {
    fromRandomAccessReader(new SourceReader(), source.size, options, reply);
  });
}

function* inflate(compressed: Reader, size: number): Generator<Uint8Array, void> {
  const attempt = <Result>(step: () => Result): Result => {
    try {
      return step();
    } catch (error) {
      throw damaged(`its data cannot be expanded (${(error as Error).message})`);
    }
  };
  if (Math.max(size, compressed.size) <= WHOLE_INFLATE_BYTES) {
    const whole = allocate([compressed.size], UINT8).data as Uint8Array;
    const count = compressed.read(whole);
    const limits = { maxOutputLength: size + 1, chunkSize: Math.max(size + 1, 64) };
    const expanded = attempt(() => zlib().inflateRawSync(whole.subarray(0, count), limits));
    yield expanded;
    // Freed now, its pages serve the next member; new ones would cost as much as inflating does.
    // A small Buffer shares its memory with others.
    if (size > Buffer.poolSize) addon.detach(expanded.buffer);
    return;
  }
  const ready: Uint8Array[] = [];
  const inflater = new (fflate().Inflate)((piece) => ready.push(piece));
  for (let count = INFLATE_BYTES; count === INFLATE_BYTES; yield* ready.splice(0)) {
    const piece = new Uint8Array(INFLATE_BYTES);
    count = compressed.read(piece);
    attempt(() => {
      inflater.push(piece.subarray(0, count), count < INFLATE_BYTES);
    });
  }
}

function piecesReader(pieces: Iterator<Uint8Array, void>, size: number): Reader {
  let piece: Uint8Array = new Uint8Array(0);
  return {
    size,
    read(into) {
      let done = 0;
      while (done < into.length) {
        if (piece.length === 0) {
          const next = pieces.next();
          if (next.done) break;
          piece = next.value;
        }
        const part = piece.subarray(0, into.length - done);
        into.set(part, done);
        done += part.length;
        piece = piece.subarray(part.length);
      }
      return done;
    },
  };
}

function openMember(source: Source, archive: ZipFile, entry: Entry): Reader {
  if (entry.isEncrypted()) throw new ValueError('it is encrypted');
  const method = entry.compressionMethod;
  if (method !== STORED && method !== DEFLATED)
    throw new ValueError(`unsupported compression method ${method}; stored and deflated members are read`);
  const { fileDataStart } = answerOf<{ fileDataStart: number }>((reply) => {
    archive.readLocalFileHeader(entry, { minimal: true }, reply);
  });
  const raw = rangeReader(source, fileDataStart, entry.compressedSize);
  return method === STORED ? raw : piecesReader(inflate(raw, entry.uncompressedSize), entry.uncompressedSize);
}

function readChecked<Result>(contents: Reader, crc: number, use: (reader: Reader) => Result): Result {
  const addToSum = checksummer();
  let seen = 0;
  const read = (into: Uint8Array): number => {
    const count = contents.read(into);
    seen += count;
    if (seen > contents.size) throw damaged(`it holds more than the ${contents.size} bytes that it declares`);
    addToSum(into.subarray(0, count));
    return count;
  };
  const result = use({ size: contents.size, read });
  const rest = Buffer.allocUnsafe(Math.min(contents.size - seen + 1, INFLATE_BYTES));
  while (read(rest) > 0);
  if (seen < contents.size || addToSum(new Uint8Array(0)) !== crc) throw damaged('it fails its checksum');
  return result;
}

export function listMembers(source: Source): Member[] {
  const archive = openArchive(source);
  const members: Member[] = [];
  while (members.length < archive.entryCount) {
    const entry = answerOf<Entry>((reply) => {
      archive.removeAllListeners().on('error', reply);
      archive.on('entry', (found: Entry) => {
        reply(null, found);
      });
      archive.readEntry();
    });
    members.push({
      name: yauzl().getFileNameLowLevel(
        entry.generalPurposeBitFlag,
        entry.fileNameRaw,
        entry.extraFields,
        true,
      ),
      size: entry.uncompressedSize,
      read: (use) => readChecked(openMember(source, archive, entry), entry.crc32, use),
    });
  }
  return members;
}

/** Each piece is deflated by itself and ends on a byte, so that together they are one stream. */
function deflate(chunk: Uint8Array, last: boolean): Uint8Array {
  const { constants, deflateRawSync } = zlib();
  return deflateRawSync(chunk, { finishFlush: last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH });
}

/** Little enough to deflate between two looks at the stop flag. */
const DEFLATE_BYTES = 1024 * 1024;

export function* archiveChunks(
  members: Iterable<[name: string, chunks: Iterable<Uint8Array>]>,
  compresses: boolean,
): Generator<Uint8Array, void> {
  const ready: Uint8Array[] = [];
  const archive = new (fflate().Zip)((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const [filename, chunks] of members) {
    // One fixed date, so that equal arrays give equal files.
    const mtime = new Date(1980, 0, 1);
    const file: ZipInputFile = {
      filename,
      mtime,
      size: 0,
      crc: 0,
      compression: compresses ? DEFLATED : STORED,
    };
    archive.add(file);
    const addToSum = checksummer();
    const add = (piece: Uint8Array, last: boolean): Uint8Array[] => {
      file.size += piece.length;
      file.crc = addToSum(piece);
      file.ondata?.(null, (compresses ? deflate(piece, last) : piece) as Uint8Array<ArrayBuffer>, last);
      return ready.splice(0);
    };
    for (const chunk of chunks)
      for (let at = 0; at < chunk.length; at += DEFLATE_BYTES)
        yield* add(chunk.subarray(at, at + DEFLATE_BYTES), false);
    yield* add(new Uint8Array(0), true);
  }
  archive.end();
  yield* ready;
}
