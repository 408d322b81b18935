// `npm run example:dispatch` runs one function on three kinds of array.

import * as np from 'ndfold';

import { pooledMeans } from './generic.js';
import { Quantity } from './quantity.js';
import { toSparse } from './sparse.js';
import { KILOMETRE, METRE } from './units.js';

const monday = np.array([
  [0, 300],
  [0, 900],
]);
const tuesday = np.array([[0, 3]]);

console.log(String(pooledMeans(monday, tuesday)));
console.log(String(pooledMeans(new Quantity(monday, METRE), new Quantity(tuesday, KILOMETRE))));
console.log(String(pooledMeans(toSparse(monday), tuesday)));
