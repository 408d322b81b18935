#include "core/base.h"

#include <stdexcept>

namespace ndfold {

void refuse(const char* reason) { throw std::invalid_argument(reason); }

}  // namespace ndfold
