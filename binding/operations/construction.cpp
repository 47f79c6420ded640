// Joining arrays, and random ones.
#include "nonzero/csr/join.hpp"
#include "nonzero/values/random.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

template <class Join>
void join(CsrResult& out, const std::vector<CsrOperand>& blocks, const Join& join_views) {
  if (blocks.empty()) fail<ArgumentError>("Expected at least one block");
  visit<Moved>(blocks[0], [&]<Index I, Value T>(CsrView<I, T>) {
    std::vector<CsrView<I, T>> views;
    views.reserve(blocks.size());
    for (const CsrOperand& block : blocks) views.push_back(view_of<I, T>(block));
    out.add(join_views(std::span<const CsrView<I, T>>(views)));
  });
}

void csr_join_across(CsrResult& out, const std::vector<CsrOperand>& blocks) {
  join(out, blocks, [&](auto views) { return join_across(views, out.allocator()); });
}

void csr_join_down(CsrResult& out, bool diagonally, const std::vector<CsrOperand>& blocks) {
  join(out, blocks, [&](auto views) { return join_down(views, diagonally, out.allocator()); });
}

void csr_kron(CsrResult& out, const CsrOperand& a, const CsrOperand& b) {
  visit<Summed>(a, [&]<Index I, Scalar T>(CsrView<I, T> left) {
    out.add(kron(left, view_of<I, T>(b), out.allocator()));
  });
}

void draw_distinct(DataResult& out, const AnyScalar& seed, size_t stream, size_t count,
                   size_t bound) {
  out.add("data", random_distinct(count, bound, {seed.integer, stream}, out.allocator()));
}

void draw_below(DataResult& out, const AnyScalar& seed, size_t stream, size_t count, size_t bound) {
  out.add("data", random_below(count, bound, {seed.integer, stream}, out.allocator()));
}

void draw_values(DataResult& out, const AnyScalar& seed, size_t stream, size_t count, DType dtype) {
  visit<Summed>(dtype, [&]<Scalar T>(T) {
    out.add("data", random_values<T>(count, {seed.integer, stream}, out.allocator()));
  });
}

const Exports construction_exports{
    operation<csr_join_across>("csrJoinAcross"),
    operation<csr_join_down>("csrJoinDown"),
    operation<csr_kron>("csrKron"),
    operation<draw_distinct>("randomDistinct"),
    operation<draw_below>("randomBelow"),
    operation<draw_values>("randomValues"),
};

}  // namespace
}  // namespace nonzero::binding
