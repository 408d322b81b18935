// The errors of JSON's syntax, and of values of the wrong kind. Each gives the line, and the field if there is one.

import { isUtf8 } from 'node:buffer';
import type { JsonFault, JsonKind } from '../../../types/json.js';
import { describe, ValueError } from '../../base/errors.js';
import type { FoundCell } from '../text/read/cell-messages.js';
import type { Field } from './field.js';

/** The addon's limits. */
const [DEEPEST, MOST_FIELDS, LONGEST_NAME] = [256, 10_000, 4096];
const EXCERPT_BYTES = 1024;

const KINDS: Record<JsonKind, string> = {
  Number: 'a number',
  String: 'a string',
  Bool: 'true or false',
  List: 'a list',
  Object: 'an object',
};

export function kindOf(value: string): JsonKind {
  const byStart: Partial<Record<string, JsonKind>> = {
    '"': 'String',
    t: 'Bool',
    f: 'Bool',
    '[': 'List',
    '{': 'Object',
  };
  return byStart[value[0]] ?? 'Number';
}

export function fieldInWords(name: string): string {
  return `field ${describe(name)}`;
}

/** What a string at the start of these bytes says, as far as it goes. */
export function stringAt(bytes: Buffer): string {
  const [, inner = ''] = /^"((?:[^"\\\n]|\\.)*)/.exec(bytes.toString('utf8', 0, EXCERPT_BYTES)) ?? [];
  try {
    return JSON.parse(`"${inner}"`) as string;
  } catch {
    return inner;
  }
}

export function cellOf(bytes: Buffer, line: number, name: string): FoundCell {
  const source = bytes.toString('utf8', 0, EXCERPT_BYTES);
  const text = source.startsWith('"') ? stringAt(bytes) : source || 'null';
  return {
    line,
    column: fieldInWords(name),
    text,
    value: source,
    isUtf8: isUtf8(bytes),
    traits: 0,
    isNumber: /^"?-?[\d.]+"?$/.test(source),
    canSkipRows: false,
    ifNotValue: '',
    ifNotRow: '',
  };
}

export function kindError({ line, column, text }: FoundCell, kind: JsonKind, field: Field): ValueError {
  const { first, name, type, isLate } = field;
  const value = kind === 'List' || kind === 'Object' ? 'it' : describe(text);
  const start = `line ${line}, ${column}: ${value} is ${KINDS[kind]}`;
  if (kind === 'List')
    return new ValueError(
      `${start}, and a column has one value for each row; choose other fields with columns${line === 1 ? ', or if its items are the rows, give that list alone' : ''}`,
    );
  if (isLate)
    return new ValueError(`${start}, and the first rows did not have this field; name the fields in columns`);
  if (first) {
    const remedy = [kind, first.kind].includes('Object')
      ? 'mend it, or choose other fields with columns'
      : "mend it, or give its type in columns, where 'text' takes any value";
    return new ValueError(`${start}, and line ${first.line} has ${KINDS[first.kind]} there; ${remedy}`);
  }
  return new ValueError(
    kind === 'Object' || typeof type !== 'object'
      ? `${start}; in columns, name the fields inside it, as in ${describe(`${name}.id`)}`
      : `${start}, and not ${type.name}; mend it, or read the field as 'text'`,
  );
}

export interface Flaw {
  readonly line: number;
  readonly field: string | undefined;
  /** The text from there on. */
  readonly rest: Buffer;
  readonly isList: boolean;
  /** Whether it is in the first row, and more lines follow. */
  readonly isFirstOfMany: boolean;
}

function wordsFor(fault: JsonFault, { rest, isList, isFirstOfMany }: Flaw): string {
  const excerpt = describe(/.*/.exec(rest.toString('utf8', 0, EXCERPT_BYTES))?.[0]);
  switch (fault) {
    case 'Cut':
      if (isList) return 'the text ends before its list does, so the file may be cut short';
      return isFirstOfMany
        ? 'the object goes on over several lines, or is cut short; a table is a list of objects, or has one object on each line'
        : 'the line ends before its object does, so it may be cut short';
    case 'NotJson':
      return `${excerpt} is not valid JSON${/^(?:aN|NaN|Inf)/.test(rest.toString('latin1', 0, 3)) ? ', which has no NaN or Infinity' : ''}`;
    case 'NotObject':
      return `expected an object for each row, got ${excerpt}`;
    case 'NotList':
      return `expected a list of objects, got ${excerpt}; for an object on each line, give format: 'ndjson'`;
    case 'AfterEnd':
      return `${excerpt} follows the end of the ${isList ? 'list' : "line's object"}`;
    case 'Repeated':
      return 'the row has this name twice';
    case 'TooDeep':
      return `objects and lists are nested more than ${DEEPEST} deep`;
    case 'TooManyFields':
      return `the rows have more than ${MOST_FIELDS} fields; choose some with columns`;
    case 'LongName':
      return `its name has more than ${LONGEST_NAME} bytes; choose other fields with columns`;
  }
}

export function syntaxError(fault: JsonFault, flaw: Flaw): ValueError {
  const { line, field } = flaw;
  return new ValueError(
    `line ${line}${field === undefined ? '' : `, ${fieldInWords(field)}`}: ${wordsFor(fault, flaw)}`,
  );
}
