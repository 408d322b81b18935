// Reading a large stretch of a file on all threads. Node's own read copies it on one.

#include <atomic>

#include "binding/call_reader.h"
#include "binding/exports.h"
#include "runtime/system.h"
#include "runtime/thread_pool.h"

namespace ndfold::binding {
namespace {

Napi::Value readAt(const Napi::CallbackInfo& info) {
  const Index descriptor = wholeArgument(info, 0);
  const Storage into = storageOf(info.Env(), info[1]);
  const Index position = wholeArgument(info, 2);
  const bool onlyCached = info.Length() > 3 && wholeArgument(info, 3) != 0;
  requireStores(into, DType::kUint8);
  require(descriptor >= 0 && descriptor <= kHighest<int> && position >= 0, "expected a file and a position");
  // One stretch for each thread, so that the system still sees reading in order and reads ahead.
  const int threads = threadsFor(into.length, 2);
  char* data = static_cast<char*>(into.data);
  std::atomic<bool> whole{true};
  parallelTasks(threads, threads, [&](Index part) {
    const Index start = into.length * part / threads;
    const Extent stretch{data + start, data + into.length * (part + 1) / threads};
    if (!readFileAt(static_cast<int>(descriptor), stretch, position + start, onlyCached)) whole.store(false);
  });
  return Napi::Boolean::New(info.Env(), whole.load());
}

}  // namespace

void exportFiles(Napi::Object exports) { exportFunction<readAt>(exports, "readFileAt"); }

}  // namespace ndfold::binding
