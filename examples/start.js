// `npm start` runs the flights example; `npm start -- file.npy` reports on a file of your own.

const { resolve } = require('node:path');

const files = process.argv.slice(2);
if (files.length === 0) require('./flights.js');
for (const file of files) {
  try {
    // npm runs scripts in the package's folder, and says in INIT_CWD where the user was.
    require('./own-file.js').report(resolve(process.env.INIT_CWD ?? '.', file));
  } catch (error) {
    if (!error.code) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
