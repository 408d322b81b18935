import { describe, ValueError } from '../../base/errors.js';

export function damaged(reason: string): ValueError {
  return new ValueError(`the Parquet file is damaged: ${reason}`);
}

/** `what` goes on from the column's name. */
export function unsupported(name: string, what: string): ValueError {
  return new ValueError(
    `column ${describe(name)} ${what}, which ndfold cannot read; choose others with columns`,
  );
}

export function tooLarge(maxBytes: number): ValueError {
  return new ValueError(`it would take more than ${maxBytes} bytes; raise maxBytes if you trust the file`);
}
