// V8 reads and writes an object's fields several times faster when their names are in the source, so the loops over
// rows are compiled for each list of names. A name enters the source only as a JSON string.

/** Compiling costs about as much as it saves on so many rows. */
const LEAST_ROWS = 256;
const MOST_COLUMNS = 512;
const MOST_KEPT = 64;

const compiled = new Map<string, unknown>();

/** Undefined where it is not worth it, or where the process forbids making code. */
export function generated<Loop>(
  rows: number,
  columns: number,
  parameters: string,
  write: () => string,
): Loop | undefined {
  if (rows < LEAST_ROWS || columns > MOST_COLUMNS) return undefined;
  const body = write();
  if (!compiled.has(body)) {
    if (compiled.size === MOST_KEPT) compiled.clear();
    try {
      // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see above
      compiled.set(body, new Function(parameters, `'use strict';${body}`));
    } catch (error) {
      if ((error as Error).name !== 'EvalError') throw error;
      compiled.set(body, undefined);
    }
  }
  return compiled.get(body) as Loop | undefined;
}
