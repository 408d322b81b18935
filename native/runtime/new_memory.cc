#include "runtime/new_memory.h"

#include "runtime/system.h"
#include "runtime/thread_pool.h"

namespace ndfold {

void prepareNewMemory(Extent memory, bool willFill) {
  const Index bytes = memory.end - memory.begin;
  const bool huge = bytes >= 2 * kHugePageBytes && preferHugePages(memory);
  if (!willFill) return;
  Extent edges[] = {memory, {memory.end, memory.end}};
  if (huge) {
    edges[0].end = memory.begin + (-reinterpret_cast<std::intptr_t>(memory.begin) & (kHugePageBytes - 1));
    edges[1].begin -= reinterpret_cast<std::intptr_t>(memory.end) & (kHugePageBytes - 1);
  }
  constexpr Index kBatch = Index{128} << 10;
  Index batches[2];
  for (int i = 0; i < 2; ++i)
    batches[i] = isResident(edges[i]) ? 0 : ceilDiv(edges[i].end - edges[i].begin, kBatch);
  const Index count = batches[0] + batches[1];
  parallelTasks(count, threadsFor(count, kBytesPerThread), [&](Index task) {
    const Extent edge = edges[task < batches[0] ? 0 : 1];
    char* begin = edge.begin + (task < batches[0] ? task : task - batches[0]) * kBatch;
    populatePages({begin, begin + lesser<Index>(kBatch, edge.end - begin)});
  });
}

}  // namespace ndfold
