#pragma once

#include "runtime/tiles.h"

namespace ndfold {

// Masks a tile by moving only the few terms that are taken, into a tile that is otherwise kept full of
// the neutral value. The other terms are then never fetched from memory. One for each thread.
class SparseMasker {
 public:
  // `neutral` holds the bits of a value of the terms' dtype. The data is null if the mask is not sparse.
  Tile apply(const Tile& terms, const Tile& mask, std::uint64_t neutral);

 private:
  template <class T>
  bool patch(const Tile& terms, const Tile& mask, T neutral);

  Scratch memory_;
  Scratch placeMemory_;
  Index filled_ = 0;
  Index patched_ = 0;
  // A dense mask seldom turns sparse, so after one the next few tiles are not tried.
  int restingFor_ = 0;
};

}  // namespace ndfold
