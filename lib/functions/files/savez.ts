import { defineSavez } from '../../families/archives.js';

/**
 * Writes named arrays as an .npz file.
 *
 * @param file A path or a `file:` URL, to which no extension is added; or `null` to get the contents back.
 * @param arrays An object, a Map, or a list, whose items are named `arr_0`, `arr_1` and so on.
 * @returns Nothing, or a Buffer if `file` is `null`.
 * @throws {ValueError} If an array has dtype `object`.
 * @throws {Error} With the code that Node gives, if the file cannot be opened.
 * @example
 * np.savez('shop.npz', { price: [9.5, 4] });
 * np.load('shop.npz').get('price'); // => [9.5, 4]
 * @see numpy.savez
 */
export const savez = defineSavez('savez', false);
