// The addon that ndfold has loaded, for tests that switch instruction sets or bypass its checks.

const np = require('ndfold');

const addon = require('../../build/Release/ndfold.node');

/** Runs `check` on every instruction set of this CPU, with one thread and with several. */
function onEveryRuntime(check) {
  const { isa, availableIsas, threads } = np.runtime();
  try {
    for (const name of availableIsas) {
      for (const count of [1, 3]) {
        addon.setIsa(name);
        np.setThreads(count);
        check(`${name} × ${count}`);
      }
    }
  } finally {
    addon.setIsa(isa);
    np.setThreads(threads);
  }
}

module.exports = { addon, onEveryRuntime };
