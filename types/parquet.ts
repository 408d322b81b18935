// The addon's decoder of Parquet's pages. Descriptions cross the binding as these objects, field by name.

/** What the stored values become. The last four give int32 codes of texts. */
export type ReadingName =
  | 'Copy'
  | 'Bool'
  /** int32 to int64. */
  | 'Day'
  /** INT96 to int64. */
  | 'JulianTime'
  | 'DecimalFloat'
  | 'DecimalInteger'
  | 'DecimalText'
  | 'Text'
  | 'Binary'
  | 'Uuid';

export interface ColumnDecoding {
  readonly reading: number;
  /** The bytes of a stored value: 1 for a bool, and 0 if they vary. */
  readonly width: number;
  /** The level of a row that has a value. */
  readonly depth: number;
  /** A decimal's places, or the nanoseconds in a tick. */
  readonly scale: number;
  /** Of a decimal that is stored as bytes, and of one that is to be a uint64. */
  readonly isBigEndian: boolean;
  readonly isUnsigned: boolean;
  /** The bits that a gap becomes. */
  readonly filler: bigint;
  /** The most that one page's texts may take. */
  readonly mostBytes: number;
}

/** Codecs and encodings have the format's own numbers. Bytes are padded, as a text is. */
export interface Page {
  readonly slot: number;
  /** It is its column's first in a row group. */
  readonly startsChunk: boolean;
  readonly isDictionary: boolean;
  readonly codec: number;
  readonly encoding: number;
  readonly levelEncoding: number;
  /** Its rows, and how many of the first of them are wanted. */
  readonly count: number;
  readonly taken: number;
  /** Of `bytes`, once they are expanded. */
  readonly size: number;
  readonly bytes: Uint8Array;
  /** Unless `bytes` starts with them. */
  readonly levels: Uint8Array | undefined;
  /** What `crc` is the checksum of. */
  readonly checked: Uint8Array | undefined;
  readonly crc: number;
  /** The bytes of the column's values, and flags that start as 0 for its gaps. Its rows go to these from `row` on. */
  readonly target: Uint8Array;
  readonly gaps: Uint8Array | undefined;
  readonly row: number;
}

export interface ParquetFunctions {
  openParquet(seed: number): object;
  /** Slots are numbered from 0, as they are first set. */
  setColumn(reader: object, slot: number, column: ColumnDecoding): void;
  /**
   * Each column's pages are in order. A page's findings are 1 if it has gaps, plus 2 if a value has been rounded,
   * plus 4 if one is too large. It gives the first page that is damaged.
   */
  decodePages(
    reader: object,
    pages: readonly Page[],
    findings: Int32Array,
  ): { page: number; reason: string } | undefined;
}
