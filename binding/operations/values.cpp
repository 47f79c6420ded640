// Operations on plain arrays of values.
#include "nonzero/values/cast.hpp"
#include "nonzero/values/gather.hpp"
#include "nonzero/values/nonzeros.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

void cast_values(Result<Buffers<"data">, Optional<Numbers<"firstLossy">>>& out, const Values& from,
                 DType dtype) {
  visit<Exact>(from, [&](auto source) {
    visit<Exact>(dtype, [&]<Scalar To>(To) {
      Buffer<To> target(source.size(), out.allocator());
      if (const auto lossy = cast(source, target.span())) out.add("firstLossy", *lossy);
      out.add("data", std::move(target));
    });
  });
}

void copy_values(DataResult& out, const Values& values) {
  visit<Moved>(values,
               [&](auto source) { out.add("data", parallel_copy(source, out.allocator())); });
}

void gather_values(DataResult& out, const Values& values, const Indices& positions) {
  visit<Moved>(values, [&](auto source) {
    visit(positions, [&](auto at) { out.add("data", gather(source, at, out.allocator())); });
  });
}

void gather_strided_values(DataResult& out, const Values& values, size_t offset,
                           const std::vector<size_t>& shape,
                           const std::vector<std::int64_t>& strides) {
  require_length("stride", strides.size(), shape.size());
  std::vector<StridedAxis> axes(shape.size());
  for (size_t a = 0; a < shape.size(); ++a) axes[a] = {shape[a], strides[a]};
  visit<Moved>(values, [&](auto source) {
    out.add("data", gather_strided(source, offset, axes, out.allocator()));
  });
}

void find_nonzeros(DataResult& out, const Values& values, bool wide) {
  visit<Summed>(values, [&](auto source) {
    visit_width(wide, [&]<Index I>(I) { out.add("data", nonzeros<I>(source, out.allocator())); });
  });
}

const Exports values_exports{
    operation<cast_values>("cast"),       operation<copy_values>("copy"),
    operation<gather_values>("gather"),   operation<gather_strided_values>("gatherStrided"),
    operation<find_nonzeros>("nonzeros"),
};

}  // namespace
}  // namespace nonzero::binding
