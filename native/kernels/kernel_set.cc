#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {

// Constant data: no code of this instruction set runs before the CPU has been asked.
extern constinit const KernelSet kKernels{selectCast,    selectCopy,       fillWith,        streamBytes,
                                          selectMap,     selectReduce,     selectScan,      selectSplice,
                                          selectNetwork, selectPartition,  toFloatKeys,     recodeSingles,
                                          sift,          selectProducts,   listTrue,        splitText,
                                          findTexts,     readShortNumbers, readLongNumbers, &kFoldSupport};

}  // namespace ndfold::NDFOLD_ISA
