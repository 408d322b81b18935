// Expands compressed bytes whose full size is known. Node's zlib has none of these formats in version 20, and
// cannot be called from our threads.
#pragma once

#include <span>
#include <string_view>

#include "core/base.h"

namespace ndfold::codecs {

// Each function may read this far before and after its input, and read and write this far after its output.
inline constexpr Index kSlack = 64;

// Each says whether the input was sound, and filled the output exactly.
bool expandSnappy(std::string_view input, std::span<char> output);
bool expandLz4(std::string_view input, std::span<char> output);
// Blocks with their sizes before them. Some writers used this codec's number for plain LZ4.
bool expandHadoopLz4(std::string_view input, std::span<char> output);
bool expandZstd(std::string_view input, std::span<char> output);

// As gzip's.
std::uint32_t crc32(std::string_view bytes);

}  // namespace ndfold::codecs
