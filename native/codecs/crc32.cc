#include "codecs/codecs.h"
#include "simd/sixteen.h"

namespace ndfold::codecs {
namespace {

// What each byte adds to the remainder when so many more bytes follow it, so that 16 can be taken at once.
struct Remainders {
  std::uint32_t of[16][256];

  Remainders() {
    for (std::uint32_t byte = 0; byte < 256; ++byte) {
      std::uint32_t remainder = byte;
      for (auto& row : of) {
        for (int bit = 0; bit < 8; ++bit) remainder = (remainder >> 1) ^ ((remainder & 1) * 0xEDB88320);
        row[byte] = remainder;
      }
    }
  }
};

}  // namespace

std::uint32_t crc32(std::string_view bytes) {
  static const Remainders remainders;
  std::uint32_t crc = ~std::uint32_t{0};
  for (; bytes.size() >= 16; bytes.remove_prefix(16)) {
    const std::uint32_t first = crc ^ sixteen::load<std::uint32_t>(bytes.data());
    crc = 0;
    for (int i = 15; i >= 4; --i) crc ^= remainders.of[15 - i][static_cast<unsigned char>(bytes[i])];
    for (int i = 0; i < 4; ++i) crc ^= remainders.of[15 - i][(first >> (8 * i)) & 0xFF];
  }
  for (const char byte : bytes) crc = (crc >> 8) ^ remainders.of[0][(crc ^ byte) & 0xFF];
  return ~crc;
}

}  // namespace ndfold::codecs
