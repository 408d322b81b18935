// The addon's reader of JSON. It finds the values of a text's fields, which are then converted as any cells are.

export type JsonKind = 'Number' | 'String' | 'Bool' | 'List' | 'Object';

export type JsonFault =
  | 'NotJson'
  | 'NotObject'
  | 'NotList'
  | 'AfterEnd'
  /** The line or the text ends within a row. */
  | 'Cut'
  | 'Repeated'
  | 'TooDeep'
  | 'TooManyFields'
  | 'LongName';

export interface JsonLayout {
  /** The first fields, by their paths. An object is only looked into if it is a field. */
  readonly names: readonly string[];
  /** Whether any other name becomes a field when it is met. */
  readonly takesAll: boolean;
  /** Whether the rows are a list's items. Otherwise each has a line. */
  readonly isList: boolean;
  /** As a Dialect's. */
  readonly missing: readonly string[];
}

/** Where a field is first met. */
export interface Sighting {
  readonly field: number;
  readonly row: number;
  readonly at: number;
}

export interface JsonScan {
  /** The whole rows, where they end, and the line feeds before that. */
  readonly rows: number;
  readonly end: number;
  readonly lines: number;
  /** 0 if a list is still open there. */
  readonly isClosed: number;
  /** What has stopped it, and where. */
  readonly fault: number;
  readonly faultAt: number;
  /** Where that row's last key before the fault starts, and the field that has it. Each is negative for none. */
  readonly key: number;
  readonly parent: number;
  /** Of the fields that no earlier text had. */
  readonly sightings: Sighting[];
}

export interface JsonFunctions {
  openJson(layout: JsonLayout, seed: number): object;
  /** The text starts where the last one's rows ended, and the padding after it starts with a NUL. */
  scanObjects(reader: object, text: Uint8Array): JsonScan;
  nameOfField(reader: object, field: number): Uint8Array;
  /** A null is empty, and an object or a list has its first byte. An absent field is empty, at its row's start. */
  placeOfValue(reader: object, row: number, field: number): { start: number; end: number };
}
