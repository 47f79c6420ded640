// Finding and selecting entries.
#include "nonzero/bsr/cells.hpp"
#include "nonzero/csr/canonical.hpp"
#include "nonzero/csr/locate.hpp"
#include "nonzero/csr/select.hpp"
#include "operations/blocks.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

template <Index I, Value T>
void add_selected(CsrResult& out, Csr<I, T>&& selected, bool sort) {
  if (sort) sort_rows(selected);
  out.add(std::move(selected));
}

void csr_take_rows(CsrResult& out, const CsrOperand& a, const Indices& picks) {
  visit<Moved>(a, [&]<Index I, Value T>(CsrView<I, T> view) {
    out.add(take_rows(view, picks.as<I>(), out.allocator()));
  });
}

void csr_take_columns(CsrResult& out, const CsrOperand& a, const Indices& picks, bool sort) {
  visit<Moved>(a, [&]<Index I, Value T>(CsrView<I, T> view) {
    add_selected(out, take_columns(view, picks.as<I>(), out.allocator()), sort);
  });
}

void csr_slice_columns(CsrResult& out, const CsrOperand& a, size_t start, std::int64_t step,
                       size_t count, bool sort) {
  visit<Moved>(a, [&](auto view) {
    add_selected(out, slice_columns(view, {start, step, count}, out.allocator()), sort);
  });
}

void csr_take_band(CsrResult& out, const CsrOperand& a, std::int64_t lowest, std::int64_t highest) {
  visit<Moved>(a, [&](auto view) { out.add(take_band(view, lowest, highest, out.allocator())); });
}

void csr_locate(DataResult& out, const CsrPatternOperand& a, const Indices& row,
                const Indices& col) {
  visit(a, [&]<Index I>(CsrPattern<I> pattern) {
    out.add("data",
            locate(pattern, CooPattern<I>(a.shape, row.as<I>(), col.as<I>()), out.allocator()));
  });
}

void take_diagonal(DataResult& out, const BsrOperand& a, std::int64_t offset) {
  visit<Summed>(a, [&](auto view) { out.add("data", diagonal(view, offset, out.allocator())); });
}

const Exports selection_exports{
    operation<csr_take_rows>("csrTakeRows"),
    operation<csr_take_columns>("csrTakeColumns"),
    operation<csr_slice_columns>("csrSliceColumns"),
    operation<csr_take_band>("csrTakeBand"),
    operation<csr_locate>("csrLocate"),
    operation<take_diagonal>("diagonal"),
};

}  // namespace
}  // namespace nonzero::binding
