// Lists of indices, and moving values by them.
#include "nonzero/coo/reshape.hpp"
#include "nonzero/coo/row_pointers.hpp"
#include "nonzero/values/indices.hpp"
#include "nonzero/values/scatter.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

void progression(DataResult& out, size_t start, std::int64_t step, size_t count, bool wide) {
  visit_width(wide, [&]<Index I>(I) {
    out.add("data", list_indices<I>({start, step, count}, out.allocator()));
  });
}

void resolve(DataResult& out, const Indices& indices, size_t length, size_t axis, bool wide) {
  visit(indices, [&](auto given) {
    visit_width(wide, [&]<Index Out>(Out) {
      out.add("data", resolve_indices<Out>(given, length, axis, out.allocator()));
    });
  });
}

void compare_indices(Result<Numbers<"same">>& out, const Indices& a, const Indices& b) {
  visit(a, [&]<Index I>(std::span<const I> left) {
    out.add("same", same_indices(left, b.as<I>()) ? 1.0 : 0.0);
  });
}

void gather_blocks(DataResult& out, const Values& values, const Indices& positions, size_t block) {
  visit<Moved>(values, [&](auto source) {
    visit(positions,
          [&](auto at) { out.add("data", gather_or_zero(source, at, block, out.allocator())); });
  });
}

void scatter_values(const Values& target, const Indices& positions, const Array& values) {
  visit<Moved>(target.dtype, [&]<Value T>(T) {
    visit(positions, [&](auto at) { scatter(target.array.writable<T>(), at, values.as<T>()); });
  });
}

void coo_reshape(size_t nnz, const std::vector<size_t>& shape, const std::vector<Indices>& coords,
                 const std::vector<size_t>& new_shape, const std::vector<Indices>& new_coords) {
  require_length("coords", coords.size(), shape.size());
  require_length("the new coords", new_coords.size(), new_shape.size());
  visit_width(!coords.empty() && coords[0].wide(), [&]<Index I>(I) {
    visit_width(!new_coords.empty() && new_coords[0].wide(), [&]<Index Out>(Out) {
      std::vector<Axis<I>> from(shape.size());
      std::vector<NewAxis<Out>> to(new_shape.size());
      for (size_t a = 0; a < from.size(); ++a) from[a] = {coords[a].as<I>(), shape[a]};
      for (size_t a = 0; a < to.size(); ++a)
        to[a] = {new_coords[a].array.writable<Out>(), new_shape[a]};
      reshape<I, Out>(nnz, from, to);
    });
  });
}

void coo_row_pointers(DataResult& out, const Indices& row, size_t rows) {
  visit(row, [&](auto sorted) { out.add("data", row_pointers(sorted, rows, out.allocator())); });
}

const Exports positions_exports{
    operation<progression>("progression"),         operation<resolve>("resolveIndices"),
    operation<compare_indices>("sameIndices"),     operation<gather_blocks>("gatherOrZero"),
    operation<scatter_values>("scatter"),          operation<coo_reshape>("cooReshape"),
    operation<coo_row_pointers>("cooRowPointers"),
};

}  // namespace
}  // namespace nonzero::binding
