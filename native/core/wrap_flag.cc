#include "core/wrap_flag.h"

#include <utility>

namespace ndfold {
namespace {

thread_local bool wrapped = false;

}  // namespace

void raiseWrapFlag() { wrapped = true; }

bool takeWrapFlag() { return std::exchange(wrapped, false); }

}  // namespace ndfold
