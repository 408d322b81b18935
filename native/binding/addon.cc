#include "binding/exports.h"

namespace {

// Threads share no JavaScript values, so any number of workers can load it.
Napi::Object initialise(Napi::Env /*env*/, Napi::Object exports) {
  ndfold::binding::exportComputations(exports);
  ndfold::binding::exportChains(exports);
  ndfold::binding::exportRoutines(exports);
  ndfold::binding::exportKeyTables(exports);
  ndfold::binding::exportText(exports);
  ndfold::binding::exportFiles(exports);
  ndfold::binding::exportSharedBuffers(exports);
  ndfold::binding::exportResults(exports);
  ndfold::binding::exportYoungBuffers(exports);
  ndfold::binding::exportRuntime(exports);
  ndfold::binding::exportShortMaps(exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(ndfold, initialise)
