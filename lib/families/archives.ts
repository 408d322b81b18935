import type { SavezCalls } from '../../types/files.js';
import type { Heavy } from '../../types/protocol.js';
import { define } from '../dispatch/define.js';
import { toDestination, writeTo } from '../files/io/writing.js';
import { formats } from '../files/load-formats.js';

export function defineSavez<Name extends string>(
  name: Name,
  compresses: boolean,
): Heavy<Name, SavezCalls<'now'>, SavezCalls<'later'>> {
  return define(
    { name, args: ['file', 'arrays'], relevant: ['...arrays'], probes: null },
    (file: unknown, arrays: unknown) => writeTo(toDestination(file), formats().npzChunks(arrays, compresses)),
  );
}
