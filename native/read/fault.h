#pragma once

#include "core/base.h"

// Why a row or a cell cannot be read. The TypeScript layer gets the names, and words the errors.
#define NDFOLD_FAULTS(X) \
  X(None)                \
  X(Ragged)              \
  X(StrayQuote)          \
  X(RowOrComment)        \
  X(OtherType)           \
  X(NotBlank)            \
  X(Missing)             \
  X(NotNumber)           \
  X(MarkUnknown)         \
  X(NotWhole)            \
  X(LostDigits)          \
  X(TooLarge)            \
  X(NotDate)             \
  X(OtherOrder)          \
  X(NotDuration)         \
  X(BadBytes)            \
  X(OtherKind)           \
  X(NotJson)             \
  X(NotObject)           \
  X(NotList)             \
  X(AfterEnd)            \
  X(Cut)                 \
  X(Repeated)            \
  X(TooDeep)             \
  X(TooManyFields)       \
  X(LongName)

namespace ndfold::read {

#define NDFOLD_ENUMERATOR(name) k##name,
enum class Fault : std::uint8_t { NDFOLD_FAULTS(NDFOLD_ENUMERATOR) };
#undef NDFOLD_ENUMERATOR

}  // namespace ndfold::read
