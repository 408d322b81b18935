#pragma once

#include "kernels/kernel_set.h"

namespace ndfold::NDFOLD_ISA {

MapFn selectCast(DType from, DType to);
CopyFn selectCopy(DType dtype);
void fillWith(void* to, std::uint64_t pattern, Index bytes);
void streamBytes(char* to, const char* from, Index bytes, const char* readNext);
MapKernel selectMap(MapOp op, DType work, DType secondWork);
ReduceKernel selectReduce(ReduceOp op, DType source, DType work);
ScanKernel selectScan(ScanOp op, DType source, DType work);
SpliceKernel selectSplice(DType dtype);
NetworkFn selectNetwork(DType key);
PartitionFn selectPartition(DType key);
Unordered toFloatKeys(double* keys, const double* values, Index count, bool negates);
void recodeSingles(std::int32_t* to, const std::int32_t* from, Index count, bool negates, bool toKeys);
Index sift(const double* values, Index count, Bracket& bracket, double* inside);
ProductKernel selectProducts(DType work);
Index listTrue(Index* positions, const std::uint8_t* flags, Index first, Index count);
bool splitText(const Marks& given, Split& state, Index until);
bool findTexts(const Dictionary& known, const char* text, const Cell* cells, Index count,
               std::uint32_t* hashes, std::int32_t* numbers);
void readShortNumbers(const char* text, const Cell* cells, Index count, const NumberStyle& style,
                      std::uint64_t* values, std::uint64_t* left);
bool readLongNumbers(const char* text, const Cell* cells, Index count, const NumberStyle& style,
                     std::uint64_t* values, std::uint64_t* left);

extern const FoldSupport kFoldSupport;

// The families behind selectMap and selectReduce, apart so that they compile in parallel.
MapKernel selectArithmeticMap(MapOp op, DType work);
MapKernel selectDivision(MapOp op, DType work);
MapKernel selectElementaryMap(MapOp op, DType work);
MapKernel selectCheckedMap(MapOp op, DType work);
MapKernel selectCheckedCast(DType from, DType to);
ReduceKernel selectExtreme(ReduceOp op, DType work);
ReduceKernel selectCheckedSum(DType source, DType work);
ReduceKernel selectExactSum(DType work);

}  // namespace ndfold::NDFOLD_ISA
