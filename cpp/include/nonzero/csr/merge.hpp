// Element-wise operations over the union of two patterns. Rows must be canonical: if they are not,
// the values are wrong, but nothing is read or written out of bounds.
#pragma once

#include <array>
#include <type_traits>

#include "nonzero/core/arithmetic.hpp"
#include "nonzero/storage/build_csr.hpp"

namespace nonzero {

namespace detail {

/// Calls visit(column, ka, in_a, kb, in_b) for each column that row i has in either pattern.
/// ka and kb are entries of a and b, which count only if their flag is set; an unset one is still
/// safe to read unless the flag is std::false_type.
template <Index I, class Visit>
NONZERO_INLINE void merge_row(CsrPattern<I> a, CsrPattern<I> b, size_t i, Visit visit) {
  Range left = a.row(i);
  Range right = b.row(i);
  while (!left.empty() && !right.empty()) {
    const size_t column_a = a.column(left.begin);
    const size_t column_b = b.column(right.begin);
    const bool in_a = column_a <= column_b;
    const bool in_b = column_b <= column_a;
    visit(std::min(column_a, column_b), left.begin, in_a, right.begin, in_b);
    left.begin += static_cast<size_t>(in_a);
    right.begin += static_cast<size_t>(in_b);
  }
  for (size_t k = left.begin; k < left.end; ++k)
    visit(a.column(k), k, std::true_type{}, 0, std::false_type{});
  for (size_t k = right.begin; k < right.end; ++k)
    visit(b.column(k), 0, std::false_type{}, k, std::true_type{});
}

/// The positions that either pattern has in some rows.
template <Index I>
size_t count_union(CsrPattern<I> a, CsrPattern<I> b, Range rows) {
  size_t count = 0;
  for (size_t i = rows.begin; i < rows.end; ++i) {
    merge_row(a, b, i, [&](auto...) NONZERO_INLINE_LAMBDA { ++count; });
  }
  return count;
}

/// The value of entry k if `present`, else zero, without a branch: which one comes next in a merge
/// cannot be predicted.
template <Index I, Value T, class Flag>
NONZERO_INLINE T value_or_zero(CsrView<I, T> a, size_t k, Flag present) {
  if constexpr (std::same_as<Flag, bool>) {
    const std::array<T, 2> choices{T{}, a.value(k)};
    return choices[opaque(static_cast<size_t>(present))];
  } else {
    return present ? a.value(k) : T{};
  }
}

template <Index I>
NONZERO_NOINLINE Partition partition_both(const CsrPattern<I>& a, const CsrPattern<I>& b) {
  if (a.shape() != b.shape()) fail<ShapeError>("Expected operands of one shape");
  return {a.rows(), [=](size_t i) { return a.start(i) + b.start(i) + i; }, 3};
}

/// The most entries that some rows of a merge can have.
template <Index I>
struct EntriesOfBoth {
  const CsrPattern<I>& a;
  const CsrPattern<I>& b;

  size_t operator()(Range rows) const {
    return a.entries_in(rows).size() + b.entries_in(rows).size();
  }
};

}  // namespace detail

/// op(A, B) at each position that either stores, without the zeros. Canonical.
/// O(rows + stored entries).
template <Index I, Scalar T, class Op, Scalar R = std::invoke_result_t<Op, T, T>>
Csr<I, R> merge(CsrView<I, T> a, CsrView<I, T> b, Op op, Allocator& allocator = heap()) {
  const auto fill = [&](Range rows, RowWriter<I, R>& writer) {
    const CsrView<I, T> left = a;
    const CsrView<I, T> right = b;
    RowWriter<I, R> out = writer;
    for (size_t i = rows.begin; i < rows.end; ++i) {
      left.prefetch_ahead_of(left.start(i));
      right.prefetch_ahead_of(right.start(i));
      detail::merge_row<I>(
          left, right, i,
          [&](size_t column, size_t ka, auto in_a, size_t kb, auto in_b) NONZERO_INLINE_LAMBDA {
            const R value =
                op(detail::value_or_zero(left, ka, in_a), detail::value_or_zero(right, kb, in_b));
            out.push_if(!is_zero(value), column, value);
          });
      out.end_row(i);
    }
    writer = out;
  };
  return collect_rows<I, R>(a.shape(), detail::partition_both<I>(a, b), allocator,
                            detail::EntriesOfBoth<I>{a, b}, fill);
}

/// The union of two patterns. Each entry knows which entry of each operand it is, or -1.
template <Index I>
struct Alignment {
  Csr<I, I> from_a;  ///< the union, with positions in A as its values
  Buffer<I> from_b;
};

/// Lets any operation on plain values, or on blocks of them, work on two patterns.
template <Index I>
Alignment<I> align(CsrPattern<I> a, CsrPattern<I> b, Allocator& allocator = heap()) {
  const Partition rows = detail::partition_both(a, b);
  const auto starts =
      count_chunks(rows, [a, b](Range part) { return detail::count_union(a, b, part); });
  Alignment<I> result{Csr<I, I>::allocate(a.shape(), starts.back(), allocator),
                      Buffer<I>(starts.back(), allocator)};
  rows.for_each([&](Chunk part) {
    RowWriter<I, I> out(result.from_a, {starts[part.number], starts[part.number + 1]});
    I* from_b = result.from_b.data();
    const auto position = [](size_t k, bool present) {
      return static_cast<I>(k) | (static_cast<I>(present) - 1);
    };
    for (size_t i = part.begin; i < part.end; ++i) {
      detail::merge_row(a, b, i,
                        [&](size_t column, size_t ka, bool in_a, size_t kb, bool in_b)
                            NONZERO_INLINE_LAMBDA {
                              out.push(column, position(ka, in_a));
                              from_b[out.position() - 1] = position(kb, in_b);
                            });
      out.end_row(i);
    }
    if (out.room() != 0) fail_operand_changed();
  });
  return result;
}

/// Every cell that is not zero, once the absent ones hold `fill`, which is not zero. O(cells).
template <Index I, Scalar T>
Csr<I, T> fill_absent(CsrView<I, T> a, T fill, Allocator& allocator = heap()) {
  require_memory(saturating_product(a.rows(), a.cols()), sizeof(I) + sizeof(T));
  const auto count = [a](Range rows) {
    const Range entries = a.entries_in(rows);
    const auto values = a.data().subspan(entries.begin, entries.size());
    const auto zeros =
        static_cast<size_t>(std::ranges::count_if(values, [](T v) { return is_zero(v); }));
    return rows.size() * a.cols() - std::min(zeros, rows.size() * a.cols());
  };
  const auto write = [a, fill](Range rows, RowWriter<I, T>& out) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      Range row = a.row(i);
      for (size_t j = 0; j < a.cols(); ++j) {
        const T value = !row.empty() && a.column(row.begin) == j ? a.value(row.begin++) : fill;
        out.push_if(!is_zero(value), j, value);
      }
      out.end_row(i);
    }
  };
  return build_rows<I, T>(a.shape(), Partition(a.rows(), 1 + a.cols()), allocator, count, write);
}

}  // namespace nonzero
