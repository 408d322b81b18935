// `npm start` runs the weather example. With arguments, it is the `ndfold` command.

if (process.argv.length > 2) {
  // npm runs scripts in the package's folder, and says in INIT_CWD where the user was.
  process.chdir(process.env.INIT_CWD ?? '.');
  require('../dist/cli.js');
} else {
  require('./weather.js');
}
