// LZ4's block format: literals and a match in turn, with literals last.
#include "codecs/codecs.h"
#include "codecs/copies.h"

namespace ndfold::codecs {
namespace {

// Gives the size of what it has written, or -1.
Index expandLz4Block(std::string_view input, std::span<char> room) {
  const char* from = input.data();
  const char* const inputEnd = from + input.size();
  char* const end = room.data() + room.size();
  char* to = room.data();
  const auto lengthOf = [&](Index length) {
    for (Index more = length == 15 ? 255 : 0; more == 255 && from <= inputEnd; length += more)
      more = static_cast<unsigned char>(*from++);
    return length;
  };
  while (from < inputEnd) {
    const Index token = static_cast<unsigned char>(*from++);
    const Index literals = lengthOf(token >> 4);
    if (literals > inputEnd - from || literals > end - to) return -1;
    copyLiterals(to, from, literals);
    from += literals;
    to += literals;
    if (from == inputEnd) return to - room.data();
    const Index distance = numberAt(from, 2);
    from += 2;
    const Index count = lengthOf(token & 15) + 4;
    if (distance == 0 || distance > to - room.data() || count > end - to) return -1;
    copyMatch(to, distance, count);
    to += count;
  }
  return -1;
}

// Each stretch has its full size, and then one or more blocks that each have their own.
bool expandHadoopFrames(std::string_view input, std::span<char> output) {
  const auto takeSize = [&] {
    const std::size_t size = __builtin_bswap32(sixteen::load<std::uint32_t>(input.data()));
    input.remove_prefix(lesser<std::size_t>(4, input.size()));
    return size;
  };
  while (input.size() >= 4) {
    std::size_t left = takeSize();
    while (left > 0) {
      const std::size_t size = takeSize();
      if (size > input.size() || left > output.size()) return false;
      const Index written = expandLz4Block(input.substr(0, size), output.first(left));
      if (written <= 0) return false;
      input.remove_prefix(size);
      output = output.subspan(written);
      left -= written;
    }
  }
  return input.empty() && output.empty();
}

}  // namespace

bool expandLz4(std::string_view input, std::span<char> output) {
  return expandLz4Block(input, output) == std::ssize(output);
}

bool expandHadoopLz4(std::string_view input, std::span<char> output) {
  return expandHadoopFrames(input, output) || expandLz4(input, output);
}

}  // namespace ndfold::codecs
