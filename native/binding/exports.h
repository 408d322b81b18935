#pragma once

#include <napi.h>

#include <new>
#include <stdexcept>
#include <string>

namespace ndfold::binding {

void exportComputations(Napi::Object exports);
void exportChains(Napi::Object exports);
void exportRoutines(Napi::Object exports);
void exportKeyTables(Napi::Object exports);
void exportText(Napi::Object exports);
void exportFiles(Napi::Object exports);
void exportSharedBuffers(Napi::Object exports);
void exportResults(Napi::Object exports);
void exportYoungBuffers(Napi::Object exports);
void exportRuntime(Napi::Object exports);
void exportShortMaps(Napi::Object exports);

using Callback = Napi::Value (*)(const Napi::CallbackInfo&);

// Sets the pending exception directly. Napi::Error would abort the process if the worker that made
// the call is being stopped and can take no exception.
template <class Body>
auto catching(napi_env env, const Body& body) -> decltype(body()) {
  try {
    return body();
  } catch (const std::bad_alloc&) {
    napi_throw_range_error(env, "ERR_NDFOLD_MEMORY", "ndfold: could not allocate working memory");
  } catch (const std::exception& error) {
    napi_throw_type_error(env, "ERR_NDFOLD_TYPE", (std::string("ndfold: ") + error.what()).c_str());
  }
  return {};
}

template <Callback Body>
Napi::Value guarded(const Napi::CallbackInfo& info) {
  return catching(info.Env(), [&] { return Body(info); });
}

template <Callback Body>
void exportFunction(Napi::Object exports, const char* name) {
  exports.Set(name, Napi::Function::New<guarded<Body>>(exports.Env(), name));
}

}  // namespace ndfold::binding
