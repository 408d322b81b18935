// Registered symbols, so that a library can take part without importing ndfold.

/** The hook through which a class takes over ndfold's functions. */
export const arrayFunction: unique symbol = Symbol.for('ndfold.arrayFunction');

/** The hook for ufuncs and their `reduce`, `accumulate` and `reduceat`. */
export const arrayUfunc: unique symbol = Symbol.for('ndfold.arrayUfunc');

/** The method that converts an object to something that `asarray` takes. */
export const toNDArray: unique symbol = Symbol.for('ndfold.toNDArray');

/** A hook's answer when it declines: the next type is asked. */
export const NotImplemented: unique symbol = Symbol.for('ndfold.NotImplemented');

/** Declines too, but if no type answers, this one is converted and the call starts again. */
export const NotImplementedButCoercible: unique symbol = Symbol.for('ndfold.NotImplementedButCoercible');

/** The key under which a TypeScript class declares what each function returns for it. */
export const resultTypes: unique symbol = Symbol.for('ndfold.resultTypes');
