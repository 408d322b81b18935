// To UTF-8, from the encodings that need no more than a table. What cannot be decoded becomes the byte FF,
// which no UTF-8 has. `target` needs three bytes for each that is given. Both return the size of the result.
#pragma once

#include "core/view.h"

namespace ndfold {

// `points` is a uint16 for each byte from 128. Three float64 in `counts` grow by the number of such bytes, of
// those that would have been valid as UTF-8, and of those that follow three others.
Index decodeCodePage(const View& target, const View& bytes, const View& points, const View& counts);

Index decodeUtf16(const View& target, const View& bytes, bool isBigEndian);

}  // namespace ndfold
