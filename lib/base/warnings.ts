// Warnings about results that are kept for compatibility, but may surprise.

export interface Warning {
  /** It starts with `NDFOLD_`. */
  readonly code: string;
  readonly message: string;
  /** A warning with a key is given once. */
  readonly key?: string | undefined;
}

const given = new Set<string>();

let send = ({ code, message }: Warning): void => {
  process.emitWarning(message, { code });
};

export function warn(code: string, message: string, key?: string): void {
  if (key !== undefined && given.size === given.add(key).size) return;
  send({ code, message, key });
}

/** For a thread that works for another, where the program's listeners are. */
export function redirectWarnings(to: (warning: Warning) => void): void {
  send = to;
}
