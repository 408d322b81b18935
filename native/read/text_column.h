// The texts of one column. Each thread numbers the cells that it meets, as the file spells them, so a cell is
// unquoted and tidied only once. Sorting the list then joins those that have become equal.
#pragma once

#include <memory>

#include "keys/dictionary.h"
#include "keys/text_order.h"
#include "read/converter.h"

namespace ndfold::read {

// Most blocks are ASCII throughout.
bool mayHaveBadBytes(const Block& block);

class TextColumn {
 public:
  TextColumn(int lanes, std::uint64_t seed);

  // Only one thread may use a lane at a time. Gives the place of the first new text that is not UTF-8, or -1.
  Index number(int lane, const Block& block, std::int32_t* codes);

  [[nodiscard]] Index count() const;
  // At least as many as its texts have.
  [[nodiscard]] Index bytes() const;

  // Writes a list of all the lanes' texts, and frees them. With `goesOn` more rows will come, and a small
  // dictionary is kept for them, so the next list may have texts that none of its rows has.
  // With `dropsApostrophes`, a text loses the one that keeps a spreadsheet from running it.
  void list(const Dialect& dialect, bool dropsApostrophes, bool goesOn, char* bytes, TextBounds* bounds);

  // From the codes that `number` gave, to those in `ranks`, which has one for each text of the list. Without
  // ranks, to places in that list. A code of -1 stands for one more text, after the list's last.
  void recode(const View& target, std::span<const std::int32_t> codes,
              std::span<const std::int32_t> ranks) const;

 private:
  // Looking a text up among very many misses the cache, and saves little if they seldom repeat. Such texts
  // are just piled up, for as long as a sample, chosen by their hashes, shows that this takes at most a few
  // times the room.
  struct Lane {
    explicit Lane(std::uint64_t seed) : known(seed) {}

    Dictionary known;
    std::vector<Growing<char>> pile;  // Each text follows its size.
    Index piled = 0;
    Index piledBytes = 0;
    Index sampled = 0;
    Index knownBeforeSample = 0;
    bool isSampleOver = false;
    Index rows = 0;         // Since the last list.
    int batchesToPile = 0;  // Without a sample, since an earlier batch had few repeats.

    bool takesSample();
    void startBatch(std::uint64_t seed);
    [[nodiscard]] Index bytes() const { return known.textBytes() + piledBytes + 32; }
  };

  void pileUp(int lane, const Block& block, const std::uint32_t* hashes, std::int32_t* codes);

  // A code is a number, then a lane, and last a bit that says whether the text is in the pile.
  int sourceBits_;
  std::uint64_t seed_;
  std::vector<std::unique_ptr<Lane>> lanes_;
  std::vector<Index> firstListed_;  // For each source.
};

}  // namespace ndfold::read
