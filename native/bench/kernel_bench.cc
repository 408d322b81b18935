// Times one engine call with no Node in the way, so that a profiler sees only the kernels:
//   kernel_bench sum|cumsum|copy|insert rows cols axis [isa] [threads] [seconds]

#include <chrono>
#include <iostream>
#include <string>
#include <vector>

#include "drivers/axis.h"
#include "drivers/scan.h"
#include "engine/elementwise/map.h"
#include "engine/indexing/splice.h"
#include "runtime/cpu.h"
#include "runtime/scratch.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

View matrixOfOnes(Scratch& memory, Index rows, Index cols) {
  View view;
  view.dtype = DType::kFloat64;
  view.ndim = 2;
  view.shape[0] = rows;
  view.shape[1] = view.strides[0] = cols;
  view.strides[1] = 1;
  bindToBuffer(view, memory.items<double>(rows * cols), rows * cols, 0);
  double one = 1;
  copy(view, View::scalar(&one, DType::kFloat64));
  return view;
}

void runOnce(const std::string& name, const View& out, const View& values, int axis) {
  if (name == "sum") {
    ReduceCall call;
    call.work = values.dtype;
    call.terms.values = values;
    call.axes = std::uint64_t{1} << axis;
    call.out = out;
    reduce(call);
  } else if (name == "cumsum") {
    ScanCall call{.op = ScanOp::sum, .work = values.dtype, .values = values, .axis = axis, .out = out};
    scan(call);
  } else if (name == "insert") {
    Index position = values.shape[axis] / 2;
    double value = 0;
    insert(out, values, axis, View::run(&position, DType::kInt64, 1), View::scalar(&value, values.dtype));
  } else {
    require(name == "copy", "unknown kernel");
    copy(out, values);
  }
}

void benchmark(std::vector<std::string> args) {
  const std::vector<std::string> defaults = {"sum", "2000", "2000", "0", activeIsa().name, "1", "2"};
  for (std::size_t i = args.size(); i < defaults.size(); ++i) args.push_back(defaults[i]);
  const std::string& name = args[0];
  Index shape[] = {std::stoll(args[1]), std::stoll(args[2])};
  const int axis = std::stoi(args[3]);
  require(axis == 0 || axis == 1, "the axis must be 0 or 1");
  require(selectIsa(args[4]), "this CPU lacks that instruction set");
  setThreadLimit(std::stoi(args[5]));

  Scratch input;
  Scratch output;
  const View values = matrixOfOnes(input, shape[0], shape[1]);
  if (name == "sum") shape[axis] = 1;
  if (name == "insert") ++shape[axis];
  const View out = matrixOfOnes(output, shape[0], shape[1]);

  const auto start = std::chrono::steady_clock::now();
  std::chrono::duration<double> elapsed{};
  double calls = 0;
  for (; elapsed.count() < std::stod(args[6]); elapsed = std::chrono::steady_clock::now() - start) {
    for (int i = 0; i < 16; ++i) runOnce(name, out, values, axis);
    calls += 16;
  }
  const double seconds = elapsed.count() / calls;
  std::cout << name << " on " << activeIsa().name << ": " << seconds * 1e6 << " us, "
            << static_cast<double>(values.size() + out.size()) * 8e-9 / seconds << " GB/s\n";
}

}  // namespace
}  // namespace ndfold

int main(int count, char** args) {
  try {
    ndfold::benchmark({args + 1, args + count});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what()
              << "\nusage: kernel_bench sum|cumsum|copy|insert rows cols axis [isa] [threads] [seconds]\n";
    return 2;
  }
}
