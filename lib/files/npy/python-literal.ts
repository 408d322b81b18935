// As much of Python's literal syntax as .npy headers use. Nothing is ever evaluated.

import { describe, ValueError } from '../../base/errors.js';

export class Tuple {
  constructor(readonly items: readonly unknown[]) {}
}

const MAX_DEPTH = 16;
// Python 2 wrote an L after long integers.
const TOKEN = /\s*(?:([{}()[\],:])|u?'((?:[^'\\]|\\.)*)'|u?"((?:[^"\\]|\\.)*)"|(-?\d+)L?|(True|False|None))/y;
const CLOSERS: Readonly<Partial<Record<string, string>>> = { '{': '}', '(': ')', '[': ']' };

/** Dicts become Maps, lists arrays, and tuples Tuples. */
export function parsePythonLiteral(text: string): unknown {
  let position = 0;
  const malformed = (): ValueError =>
    new ValueError(
      `the header is malformed at character ${position}: ${describe(text.slice(position).trimEnd())}`,
    );

  const peek = (): (string | undefined)[] => {
    TOKEN.lastIndex = position;
    return TOKEN.exec(text) ?? [];
  };
  const accept = (mark: string): boolean => {
    const [whole = '', found] = peek();
    if (found === mark) position += whole.length;
    return found === mark;
  };

  const parseValue = (depth: number): unknown => {
    const [whole, mark, single, double, digits, word] = peek();
    const closer = mark === undefined ? undefined : CLOSERS[mark];
    if (whole === undefined || (mark !== undefined && closer === undefined) || depth > MAX_DEPTH)
      throw malformed();
    position += whole.length;
    if (closer === undefined) {
      if (word !== undefined) return word === 'None' ? null : word === 'True';
      return single ?? double ?? Number(digits) + 0;
    }
    const items: unknown[] = [];
    let separated = true;
    while (!accept(closer)) {
      if (!separated) throw malformed();
      const item = parseValue(depth + 1);
      if (mark === '{' && (typeof item !== 'string' || !accept(':'))) throw malformed();
      items.push(mark === '{' ? [item, parseValue(depth + 1)] : item);
      separated = accept(',');
    }
    if (mark === '{') return new Map(items as [string, unknown][]);
    if (mark === '[') return items;
    return items.length === 1 && !separated ? items[0] : new Tuple(items);
  };

  const value = parseValue(0);
  if (text.slice(position).trim() !== '') throw malformed();
  return value;
}
