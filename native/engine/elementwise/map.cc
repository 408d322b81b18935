#include "engine/elementwise/map.h"

#include <algorithm>
#include <array>
#include <atomic>

#include "core/wrap_flag.h"
#include "engine/elementwise/temporary.h"
#include "engine/indexing/splice.h"
#include "runtime/cpu.h"
#include "runtime/interrupt.h"
#include "runtime/stream_writer.h"
#include "runtime/thread_pool.h"
#include "runtime/tiles.h"

namespace ndfold {
namespace {

struct MapLayout {
  AxisList rowAxes;
  AxisList colAxes;
  bool transposes = false;
};

// Follows the output through memory. Columns are the longest stretch of axes that every array can
// merge; if that is short, all axes become one row and tiles are gathered.
MapLayout planLayout(const MapCall& call) {
  constexpr Index kLongEnough = 32;
  const AxisList axes = AxisList::of(call.out).sortByStride(call.out);
  const int last = axes.count() - 1;
  if (last <= 0) return {{}, axes};
  const auto mergesAt = [&](int i) {
    const auto merges = [&](const View& view) {
      return view.strides[axes[i - 1]] == view.strides[axes[i]] * view.shape[axes[i]];
    };
    bool all = merges(call.out) && (!call.mask || merges(*call.mask));
    for (int k = 0; k < call.arity; ++k) all = all && merges(call.inputs[k]);
    return all;
  };
  int split = last;
  Index width = call.out.shape[axes[last]];
  while (split > 0 && mergesAt(split)) width *= call.out.shape[axes[--split]];
  if (width < kLongEnough) return {{}, axes};

  MapLayout layout{axes.slice(0, split), axes.slice(split, last + 1)};
  for (int k = 0; k < call.arity && !layout.transposes; ++k) {
    const View& input = call.inputs[k];
    const int fastest = AxisList::of(input).sortByStride(input)[last];
    for (int i = 0; i < split; ++i) {
      if (axes[i] != fastest || input.strides[fastest] == 0 || input.strides[axes[last]] == 0) continue;
      // This input is adjacent along a row axis. With that axis fastest, squarish tiles use whole
      // cache lines of both.
      layout.rowAxes = axes.slice(0, i);
      for (int later = i + 1; later < split; ++later) layout.rowAxes.push(axes[later]);
      layout.rowAxes.push(fastest);
      layout.transposes = true;
    }
  }
  return layout;
}

struct MapPlan {
  MapPlan(const MapCall& call, const MapLayout& layout, const MapKernel& kernel, bool streams)
      : kernel(kernel), out(call.out, layout.rowAxes, layout.colAxes), arity(call.arity), streams(streams) {
    for (int k = 0; k < arity; ++k) inputs[k].emplace(call.inputs[k], layout.rowAxes, layout.colAxes);
    if (call.mask) mask.emplace(*call.mask, layout.rowAxes, layout.colAxes);
    for (int k = 0; k < kernel.arity; ++k) {
      const View& view = call.inputs[k];
      if (input(k).isConstant()) repeated[k].emplace(view.data, view.dtype, kernel.inputs[k], view.size());
    }
  }

  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): set for each k below arity
  [[nodiscard]] const Matrix& input(int k) const { return *inputs[lesser(k, arity - 1)]; }

  // Whether no tile is copied, so that tiles need not fit the cache.
  [[nodiscard]] bool isDirect() const {
    if (mask || !out.isTiled()) return false;
    if (kernel.run == nullptr) return input(0).dtype == out.dtype || input(0).isTiled();
    bool direct = kernel.result == out.dtype;
    for (int k = 0; k < arity; ++k)
      direct = direct && (repeated[k] || (input(k).isTiled() && input(k).dtype == kernel.inputs[k]));
    return direct;
  }

  MapKernel kernel;  // Empty for a copy.
  Matrix out;
  int arity;
  bool streams;
  std::optional<Matrix> inputs[3];
  std::optional<Matrix> mask;
  std::optional<Repeated> repeated[3];  // For inputs of a kernel that are one value throughout.
};

class Mapper {
 public:
  explicit Mapper(const MapPlan& plan)
      : plan_(plan),
        mask_(plan.mask ? *plan.mask : plan.out),
        previous_(plan.out),
        writer_(plan.out, plan.streams) {}

  void run(Region region) {
    checkInterrupt();
    const Tile values = plan_.kernel.run != nullptr ? compute(region) : fetch(region);
    writer_.commit(region, plan_.mask ? blend(region, values) : values);
  }

 private:
  Tile fetch(Region region) {
    const Matrix& input = plan_.input(0);
    if (plan_.mask || input.dtype != plan_.out.dtype) return readers_[0].read(region, input.dtype);
    const Tile source = input.inPlace(region);
    if (source.data != nullptr) return source;
    const Tile target = writer_.open(region, input.dtype);
    input.gather(target, region);
    return target;
  }

  Tile compute(Region region) {
    const MapKernel& kernel = plan_.kernel;
    Tile in[3];
    for (int k = 0; k < 3; ++k) {
      if (const auto& scalar = plan_.repeated[k]) in[k] = scalar->tile();
      else in[k] = k < kernel.arity ? readers_[k].read(region, kernel.inputs[k]) : in[0];
    }
    const Tile result = plan_.mask ? denseTile(result_, region.rows.count, region.cols.count, kernel.result)
                                   : writer_.open(region, kernel.result);
    mapTiles(kernel.run, result, {&in[0], &in[1], &in[2]});
    return result;
  }

  Tile blend(Region region, const Tile& values) {
    const DType dtype = plan_.out.dtype;
    const Tile take = mask_.read(region, DType::kBool);
    const Tile fresh = castTile(values, dtype, cast_);
    const Tile previous = previous_.read(region, dtype);
    const Tile target = writer_.open(region, dtype);
    mapTiles(kernels().map(MapOp::select, dtype, dtype).run, target, {&take, &fresh, &previous});
    return target;
  }

  const MapPlan& plan_;
  TileReader readers_[3]{TileReader(plan_.input(0)), TileReader(plan_.input(1)), TileReader(plan_.input(2))};
  TileReader mask_;
  TileReader previous_;
  TileWriter writer_;
  Scratch result_;
  Scratch cast_;
};

// For tiles that are the arrays' own memory.
Index longestTask(Index size, Index bytesEach, int threads) {
  return greater(kTileSize, lesser(kLongestStretch, taskLength(size, ceilDiv(bytesEach, 2), threads)));
}

// Arrays that are each one run. A task needs a few pointers and no plan, which a helper fetches in a fraction
// of the time: that is much of a middle-sized call.
struct Runs {
  void map(char* to, Index start, Index count) const {
    auto parts = inputs;
    for (int k = 0; k < 3; ++k) parts[k].data = static_cast<const char*>(parts[k].data) + start * steps[k];
    run(to, parts.data(), count);
  }

  void stream(Index start, Index end) const {
    const Index length = StreamWriter::kLargestPiece / 4 / outStep;
    StreamWriter writer;
    for (; start < end; start += length) {
      map(writer.open(out + start * outStep), start, lesser(length, end - start));
      writer.commit(lesser(length, end - start) * outStep, nullptr);
    }
  }

  MapFn run;
  char* out;
  std::array<MapInput, 3> inputs;
  std::array<std::uint8_t, 3> steps;
  std::uint8_t outStep;
  const char* streamed = nullptr;  // From here on.
};

// False if the arrays are not runs.
bool mapRuns(const MapPlan& plan, Index bytesEach, std::atomic<bool>& wrapped) {
  const Index size = plan.out.cols.size();
  if (plan.kernel.run == nullptr || plan.out.rows.size() > 1 || !plan.isDirect()) return false;
  const Region whole{{0, 1}, {0, size}};
  const auto outStep = static_cast<std::uint8_t>(itemSize(plan.out.dtype));
  Runs runs{plan.kernel.run, plan.out.inPlace(whole).data, {}, {}, outStep};
  for (int k = 0; k < plan.arity; ++k) {
    const auto& scalar = plan.repeated[k];
    const Tile tile = scalar ? scalar->tile() : plan.input(k).inPlace(whole);
    if (runs.out == nullptr || tile.data == nullptr) return false;
    runs.inputs[k] = {tile.data, tile.repeats};
    runs.steps[k] = tile.repeats ? 0 : itemSize(tile.dtype);
  }
  const Extent target{runs.out, runs.out + size * outStep};
  runs.streamed = plan.streams ? firstStreamed(target) : target.end;
  const int threads = threadsForSimple(size, bytesEach);
  const Index length = longestTask(size, bytesEach, threads);
  parallelTasks(ceilDiv(size, length), threads, [=, &wrapped](Index task) {
    checkInterrupt();
    const Index start = task * length;
    const Index end = lesser(start + length, size);
    if (runs.out + start * runs.outStep >= runs.streamed) runs.stream(start, end);
    else runs.map(runs.out + start * runs.outStep, start, end - start);
    if (takeWrapFlag()) wrapped.store(true);
  });
  return true;
}

bool isOneRun(const View& view, const AxisList& axes) {
  const Walk walk(view, axes);
  return view.size() > 1 && walk.ndim() == 1 && walk.run().stride == 1;
}

// False unless one value, or a run of the same dtype, goes into adjacent elements.
bool copyIntoRun(const View& out, const View& source) {
  const AxisList axes = AxisList::of(out).sortByStride(out);
  if (!isOneRun(out, axes)) return false;
  if (Walk(source, axes).isConstant())
    fillMemory(extentOf(out), repeatedBits(source.data, source.dtype, out.dtype));
  else if (source.dtype == out.dtype && source.data != out.data && isOneRun(source, axes))
    copyWithGap(extentOf(out), source.data, 0, 0);
  else return false;
  return true;
}

void execute(const MapCall& call, MapKernel kernel, std::atomic<bool>& wrapped) {
  const MapLayout layout = planLayout(call);
  // In place, the lines are in the cache anyway.
  const bool isInPlace = std::any_of(call.inputs, call.inputs + call.arity,
                                     [&](const View& input) { return input.data == call.out.data; });
  const bool streams = !isInPlace && !call.mask && !layout.transposes && shouldStream(call.out);
  // With a kernel, a cast can take the quicker route of runs.
  if (const DType source = call.inputs[0].dtype; streams && kernel.run == nullptr && source != call.out.dtype)
    kernel = {kernels().cast(source, call.out.dtype), 1, {source}, call.out.dtype};
  const MapPlan plan(call, layout, kernel, streams);
  const Index size = call.out.size();
  Index bytesEach = itemSize(call.out.dtype) + kernel.extraCost;
  for (int k = 0; k < call.arity; ++k) bytesEach += plan.repeated[k] ? 0 : itemSize(call.inputs[k].dtype);
  if (mapRuns(plan, bytesEach, wrapped)) return;
  const int threads = threadsFor(size, bytesEach);

  Index tileSize = kTileSize;
  Index widest = kTileSize;
  if (layout.transposes) {
    tileSize = 4 * kTileSize;
    widest = greater<Index>(128, tileSize / plan.out.rows.run().length);
  } else if (streams) {
    widest = tileSize = StreamWriter::kLargestPiece / itemSize(call.out.dtype);
  } else if (plan.isDirect() && (kernel.run != nullptr || plan.input(0).cols.ndim() == 1)) {
    widest = tileSize = longestTask(size, bytesEach, threads);
  }
  const Chunks cols(plan.out.cols, widest);
  const Chunks rows(plan.out.rows, greater<Index>(1, tileSize / cols.longest()));
  parallelRanges(rows.count() * cols.count(), threads, [&](Index begin, Index end) {
    Mapper mapper(plan);
    for (Index tile = begin; tile < end; ++tile) {
      mapper.run({rows[tile / cols.count()], cols[tile % cols.count()]});
      if (takeWrapFlag()) wrapped.store(true);
    }
  });
}

}  // namespace

bool map(MapCall& call) {
  MapKernel kernel;
  if (call.op != MapOp::copy) {
    kernel = kernels().map(call.op, call.work, call.secondWork);
    require(kernel.run != nullptr, "the operation is not defined for this dtype");
  }
  require(call.arity == greater(kernel.arity, 1), "wrong number of inputs");
  Temporary snapshots[4];
  for (int k = 0; k < call.arity; ++k) snapshots[k].prepareInput(call.inputs[k], call.out);
  if (call.mask) snapshots[3].prepareInput(*call.mask, call.out);
  std::atomic<bool> wrapped{false};
  if (call.op == MapOp::copy && !call.mask && copyIntoRun(call.out, call.inputs[0])) return true;
  if (call.out.size() > 0) execute(call, kernel, wrapped);
  return !wrapped.load();
}

void copy(const View& to, const View& from) {
  MapCall call;
  call.out = to;
  call.arity = 1;
  call.inputs[0] = from;
  map(call);
}

}  // namespace ndfold
