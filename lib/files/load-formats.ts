import type * as Formats from './formats.js';

/** .npz and text are a bundle of their own, loaded on first use: they would add a third to ndfold's load time. */
export function formats(): typeof Formats {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require('./formats.js') as typeof Formats;
}
