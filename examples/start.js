// `npm start` runs the flights example; `npm start -- file` reports on a .npy, .npz or CSV file of your own.

const { isAbsolute, sep } = require('node:path');

async function main(files) {
  if (files.length === 0) require('./flights.js');
  for (const file of files) {
    try {
      // npm runs scripts in the package's folder, and says in INIT_CWD where the user was.
      await require('./own-file.js').reportFile(
        isAbsolute(file) ? file : `${process.env.INIT_CWD ?? '.'}${sep}${file}`,
      );
    } catch (error) {
      if (!error.code) throw error;
      console.error(error.message);
      process.exitCode = 1;
    }
  }
}

main(process.argv.slice(2));
