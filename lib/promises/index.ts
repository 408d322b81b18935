// The heavy functions and file I/O, off the event loop.

import * as np from 'ndfold';

import { twin, type Later } from './twin.js';

export const sum: Later<typeof np.sum> = twin(np.sum);
export const prod: Later<typeof np.prod> = twin(np.prod);
export const nansum: Later<typeof np.nansum> = twin(np.nansum);
export const nanprod: Later<typeof np.nanprod> = twin(np.nanprod);
export const min: Later<typeof np.min> = twin(np.min);
export const max: Later<typeof np.max> = twin(np.max);
export const nanmin: Later<typeof np.nanmin> = twin(np.nanmin);
export const nanmax: Later<typeof np.nanmax> = twin(np.nanmax);
export const argmin: Later<typeof np.argmin> = twin(np.argmin);
export const argmax: Later<typeof np.argmax> = twin(np.argmax);
export const nanargmin: Later<typeof np.nanargmin> = twin(np.nanargmin);
export const nanargmax: Later<typeof np.nanargmax> = twin(np.nanargmax);
export const any: Later<typeof np.any> = twin(np.any);
export const all: Later<typeof np.all> = twin(np.all);
export const countNonzero: Later<typeof np.countNonzero> = twin(np.countNonzero);
export const mean: Later<typeof np.mean> = twin(np.mean);
export const nanmean: Later<typeof np.nanmean> = twin(np.nanmean);
const variance: Later<typeof np.var> = twin(np.var);
export const nanvar: Later<typeof np.nanvar> = twin(np.nanvar);
export const std: Later<typeof np.std> = twin(np.std);
export const nanstd: Later<typeof np.nanstd> = twin(np.nanstd);
export const median: Later<typeof np.median> = twin(np.median);

export const cumsum: Later<typeof np.cumsum> = twin(np.cumsum);
export const cumprod: Later<typeof np.cumprod> = twin(np.cumprod);
export const nancumsum: Later<typeof np.nancumsum> = twin(np.nancumsum);
export const nancumprod: Later<typeof np.nancumprod> = twin(np.nancumprod);
export const cumulativeSum: Later<typeof np.cumulativeSum> = twin(np.cumulativeSum);
export const cumulativeProd: Later<typeof np.cumulativeProd> = twin(np.cumulativeProd);
export const diff: Later<typeof np.diff> = twin(np.diff);

export const insert: Later<typeof np.insert> = twin(np.insert);
const remove: Later<typeof np.delete> = twin(np.delete);
export const append: Later<typeof np.append> = twin(np.append);
export const concatenate: Later<typeof np.concatenate> = twin(np.concatenate);
export const stack: Later<typeof np.stack> = twin(np.stack);
export const hstack: Later<typeof np.hstack> = twin(np.hstack);
export const vstack: Later<typeof np.vstack> = twin(np.vstack);
export const columnStack: Later<typeof np.columnStack> = twin(np.columnStack);
export const take: Later<typeof np.take> = twin(np.take);
export const array: Later<typeof np.array> = twin(np.array);
export const copy: Later<typeof np.copy> = twin(np.copy);

export const sort: Later<typeof np.sort> = twin(np.sort);
export const searchsorted: Later<typeof np.searchsorted> = twin(np.searchsorted);
export const unique: Later<typeof np.unique> = twin(np.unique);
export const setdiff1d: Later<typeof np.setdiff1d> = twin(np.setdiff1d);
export const histogram: Later<typeof np.histogram> = twin(np.histogram);
export const bincount: Later<typeof np.bincount> = twin(np.bincount);
export const nonzero: Later<typeof np.nonzero> = twin(np.nonzero);
export const flatnonzero: Later<typeof np.flatnonzero> = twin(np.flatnonzero);

export const add: Later<typeof np.add> = twin(np.add);
export const subtract: Later<typeof np.subtract> = twin(np.subtract);
export const multiply: Later<typeof np.multiply> = twin(np.multiply);
export const divide: Later<typeof np.divide> = twin(np.divide);
export const minimum: Later<typeof np.minimum> = twin(np.minimum);
export const maximum: Later<typeof np.maximum> = twin(np.maximum);
export const equal: Later<typeof np.equal> = twin(np.equal);
export const notEqual: Later<typeof np.notEqual> = twin(np.notEqual);
export const less: Later<typeof np.less> = twin(np.less);
export const lessEqual: Later<typeof np.lessEqual> = twin(np.lessEqual);
export const greater: Later<typeof np.greater> = twin(np.greater);
export const greaterEqual: Later<typeof np.greaterEqual> = twin(np.greaterEqual);
export const logicalAnd: Later<typeof np.logicalAnd> = twin(np.logicalAnd);
export const logicalOr: Later<typeof np.logicalOr> = twin(np.logicalOr);
export const logicalNot: Later<typeof np.logicalNot> = twin(np.logicalNot);
export const negative: Later<typeof np.negative> = twin(np.negative);
export const abs: Later<typeof np.abs> = twin(np.abs);
export const sqrt: Later<typeof np.sqrt> = twin(np.sqrt);
export const isnan: Later<typeof np.isnan> = twin(np.isnan);
export const isfinite: Later<typeof np.isfinite> = twin(np.isfinite);
export const where: Later<typeof np.where> = twin(np.where);

export const load: Later<typeof np.load> = twin(np.load);
export const save: Later<typeof np.save> = twin(np.save);
export const savez: Later<typeof np.savez> = twin(np.savez);
export const savezCompressed: Later<typeof np.savezCompressed> = twin(np.savezCompressed);
export const loadtxt: Later<typeof np.loadtxt> = twin(np.loadtxt);
export const savetxt: Later<typeof np.savetxt> = twin(np.savetxt);

export { remove as delete, variance as var };
