// Parquet and its codecs are compiled as one unit, which is quicker.

#include "codecs/crc32.cc"
#include "codecs/lz4.cc"
#include "codecs/snappy.cc"
#include "codecs/zstd.cc"
#include "codecs/zstd_entropy.cc"
#include "read/parquet/decoder.cc"
#include "read/parquet/packing.cc"
#include "read/parquet/page.cc"
#include "read/parquet/values.cc"
