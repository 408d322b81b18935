import { typeError } from '../base/errors.js';

/** For the entry points that are built on the public interface. */
export function checkOptionNames<T extends object>(func: string, options: T, names: readonly string[]): T {
  const unknown = Object.entries(options).find(
    ([name, value]) => value !== undefined && !names.includes(name),
  );
  if (unknown)
    throw typeError(`${func}: the option '${unknown[0]}' is not supported here, only ${names.join(', ')}`);
  return options;
}
