const KINDS = Symbol.for('ndfold.errorKinds');

/** The base of ndfold's own errors. `instanceof` also recognises those of another copy. */
abstract class NdfoldError extends Error {
  abstract readonly code: string;

  static override [Symbol.hasInstance](value: unknown): boolean {
    if (Function.prototype[Symbol.hasInstance].call(this, value)) return true;
    const kinds = (value as Record<symbol, unknown> | null | undefined)?.[KINDS];
    return (
      Object.hasOwn(this.prototype, KINDS) && Array.isArray(kinds) && kinds.includes(this.prototype.name)
    );
  }
}

/** An argument has the right type but a value that cannot be used. */
export class ValueError extends NdfoldError {
  readonly code: string = 'ERR_NDFOLD_VALUE';
}

/** A position lies outside the array. */
export class IndexError extends NdfoldError {
  readonly code: string = 'ERR_NDFOLD_INDEX';
}

/** The array has no such axis. As in NumPy, it is both a ValueError and an IndexError. */
export class AxisError extends ValueError {
  override readonly code: string = 'ERR_NDFOLD_AXIS';
}

/** A whole number does not fit its dtype. */
export class OverflowError extends NdfoldError {
  readonly code: string = 'ERR_NDFOLD_OVERFLOW';
}

function setKinds(type: { prototype: object }, ...kinds: string[]): void {
  Object.defineProperties(type.prototype, {
    name: { value: kinds[0], writable: true, configurable: true },
    [KINDS]: { value: kinds },
  });
}
setKinds(ValueError, 'ValueError');
setKinds(IndexError, 'IndexError');
setKinds(AxisError, 'AxisError', 'ValueError', 'IndexError');
setKinds(OverflowError, 'OverflowError');

export function typeError(message: string): TypeError {
  return Object.assign(new TypeError(message), { code: 'ERR_NDFOLD_TYPE' });
}

export function memoryError(message: string, cause?: unknown): RangeError {
  return Object.assign(new RangeError(message, { cause }), { code: 'ERR_NDFOLD_MEMORY' });
}

/** With escapes for the characters that a terminal would obey. */
function printable(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Words a value for a message, without running any of its code. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return `'${printable(value.slice(0, 40))}${value.length > 40 ? '…' : ''}'`;
    case 'bigint':
      return `${String(value).replace(/^(.{40}).+/, '$1…')}n`;
    case 'function':
      return 'a function';
    case 'object':
      if (value === null) return 'null';
      return Array.isArray(value)
        ? `a list of ${String(value.length)}`
        : `an instance of ${className(value)}`;
    default:
      return String(value);
  }
}

export function className(value: object): string {
  const name = (Object.getPrototypeOf(value) as { constructor?: { name?: unknown } } | null)?.constructor
    ?.name;
  return typeof name === 'string' && name !== '' ? name : 'Object';
}

export function formatShape(shape: readonly number[]): string {
  return `[${shape.join(', ')}]`;
}

/** The one form of a message about an argument. `got` is already worded. */
export function expected(argument: string, what: string, got: string): string {
  return `${argument}: expected ${what}, got ${got}`;
}

/**
 * Puts a public function's name before the message of an error that ndfold raised inside it, so
 * that no helper needs to know who called. Other errors pass through untouched.
 */
export function attribute(error: unknown, name: string): unknown {
  const raised = error as { code?: unknown; message: string; stack?: string } | null | undefined;
  if (typeof raised?.code === 'string' && raised.code.startsWith('ERR_NDFOLD_')) {
    const { message, stack } = raised;
    raised.message = `${name}: ${message.replace(/^ndfold: /, '')}`;
    raised.stack = stack?.replace(message, () => raised.message);
  }
  return error;
}

export function attributed<Result>(name: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw attribute(error, name);
  }
}
