// LU of a matrix whose rows have been matched to its columns: the block triangular form, and for
// each block the method that suits it.
#pragma once

#include "nonzero/graph/components.hpp"
#include "nonzero/linalg/direct/block_factors.hpp"
#include "nonzero/linalg/direct/frontal_factors.hpp"
#include "nonzero/linalg/direct/left_looking.hpp"

namespace nonzero::linalg {

namespace detail {

/// Blocks up to this order are factorised together, in the order that they have.
inline constexpr Node largest_unordered = 8;

template <Field T>
typename Factors<T>::Pointer factor_irreducible(const Submatrix& a, std::span<const T> values,
                                                const OrderingChoice& ordering, Pivoting pivoting) {
  // Columns that are shorter than this on average gain nothing from dense kernels.
  constexpr double products_per_entry = 12;
  Elimination elimination = choose_elimination(a.pattern, ordering, {}, 2 * parts<T> * parts<T>);
  const double entries = elimination.tree.entries;
  const double products = elimination.tree.products;
  const bool hardly_fills = products < products_per_entry * entries;
  // Where few entries face another, A + A^T may fill far more than A does.
  const size_t edges = elimination.groups.graph.ends();
  const bool is_lopsided = 2 * edges > 3 * (a.pattern.nnz() - a.pattern.rows());
  if (!pivoting.rook && (hardly_fills || is_lopsided) && entries < 1e9) {
    const double budget = hardly_fills ? 8 * (products + entries) : 2 * entries + products / 64;
    const double room = hardly_fills ? entries : static_cast<double>(a.pattern.nnz());
    require_room_for_factors(2 * room, sizeof(T) + sizeof(Node));
    auto factors =
        LeftLookingFactors<T>::make(std::make_shared<ColumnPlan>(a, elimination.order()), values,
                                    pivoting.threshold, static_cast<size_t>(room), budget);
    if (factors) return factors;
  }
  return std::make_unique<FrontalFactors<T>>(plan_fronts<T>(a, std::move(elimination), 2), values,
                                             Symmetry::none, pivoting);
}

/// A permutation to block upper triangular form, where runs of small blocks count as one.
struct BlockForm {
  explicit BlockForm(const Pattern& a) : order(a.rows()) {
    const graph::Components strong = graph::strong_components(a);
    const auto block_of = [&](size_t v) { return strong.count - 1 - strong.labels[v]; };
    std::vector<Node> next(strong.count + 1);
    for (size_t v = 0; v < order.size(); ++v) ++next[block_of(v) + 1];
    for (size_t block = 0; block < strong.count; ++block) {
      const bool is_small = next[block + 1] <= largest_unordered;
      if (block == 0 || !is_small || !are_small.back()) {
        starts.push_back(next[block]);
        are_small.push_back(is_small);
      }
      next[block + 1] += next[block];
    }
    starts.push_back(static_cast<Node>(order.size()));
    for (size_t v = 0; v < order.size(); ++v) order[next[block_of(v)]++] = static_cast<Node>(v);
  }

  Permutation order;
  std::vector<Node> starts;
  std::vector<bool> are_small;
};

}  // namespace detail

/// `matched` has a row for each column, such that those entries make a good diagonal.
template <Field T>
typename Factors<T>::Pointer factor_lu(const Pattern& a, std::span<const T> values,
                                       const Permutation& matched, const OrderingChoice& ordering,
                                       Pivoting pivoting) {
  const size_t n = a.rows();
  const bool moves_rows = !std::ranges::is_sorted(matched);
  const Sources moved = moves_rows ? with_rows(a, matched) : Sources{};
  const Submatrix whole =
      moves_rows ? Submatrix{moved.view(), matched, {}, moved.data.view()} : Submatrix{a};
  const detail::BlockForm form(whole.pattern);
  if (form.are_small.size() < 2 && (n == 0 || !form.are_small[0])) {
    return detail::factor_irreducible(whole, values, ordering, pivoting);
  }
  if (ordering.method == Ordering::given)
    return detail::factor_irreducible(whole, values, ordering, pivoting);

  const Permutation places = inverse_of(form.order);
  std::vector<Node> ends(n);  // of the block that each column is in
  for (size_t block = 0; block < form.are_small.size(); ++block) {
    for (Node k = form.starts[block]; k < form.starts[block + 1]; ++k)
      ends[form.order[k]] = form.starts[block + 1];
  }
  const auto make = [&](size_t block) {
    const Node first = form.starts[block];
    const auto cols = std::span(form.order).subspan(first, form.starts[block + 1] - first);
    const Permutation rows = Submatrix::renamed({cols.begin(), cols.end()}, matched);
    const Sources part = collect_rows<Node>(cols.size(), [&](const auto& add) {
      for (size_t i = 0; i < rows.size(); ++i) {
        throw_if_cancelled_at(i + 1);
        for (Node k = a.indptr()[rows[i]]; k < a.indptr()[rows[i] + 1]; ++k) {
          const auto j = static_cast<size_t>(places[a.indices()[k]] - first);
          if (j < cols.size()) add(i, j, k);
        }
      }
    });
    const Submatrix sub{part.view(), rows, cols, part.data.view()};
    if (!form.are_small[block]) return detail::factor_irreducible(sub, values, ordering, pivoting);
    return LeftLookingFactors<T>::make(
        std::make_shared<ColumnPlan>(sub, identity_permutation(cols.size())), values,
        pivoting.threshold, entry_count(part), infinity);
  };
  auto blocks = BlockFactors<T>::make_blocks(form.are_small.size(), a.nnz(), make);
  auto above = std::make_shared<Sources>(collect_rows<Node>(n, [&](const auto& add) {
    for_each_position(whole.pattern, [&](Node i, Node j, Node k) {
      if (ends[j] != ends[i]) add(matched[i], j, whole.source(k));
    });
  }));
  return std::make_unique<BlockFactors<T>>(std::move(blocks), std::move(above), values);
}

}  // namespace nonzero::linalg
