// Prints the milliseconds that a program takes to load ndfold: load-time.mjs import|require

import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const start = performance.now();
if (process.argv[2] === 'import') await import('ndfold');
else require('ndfold');
console.log(performance.now() - start);
