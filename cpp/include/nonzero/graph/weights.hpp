// One pass over the weights, which tells an algorithm what it may assume about them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <span>
#include <string>
#include <vector>

#include "nonzero/core/simd.hpp"
#include "nonzero/graph/graph.hpp"

namespace nonzero::graph {

/// A number for a message, with JavaScript's names for those that are not finite.
inline std::string number_text(double number) {
  if (std::isnan(number)) return "NaN";
  if (std::isinf(number)) return number < 0 ? "-Infinity" : "Infinity";
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%g", number);
  return text.data();
}

/// Throws ArgumentError that names the first entry whose value is `refused`.
template <Index I, class T, class Refused>
[[noreturn]] NONZERO_COLD void refuse_edge(CsrView<I, T> graph, Refused refused, const char* wanted,
                                           const char* advice) {
  for (size_t i = 0; i < graph.rows(); ++i) {
    const Range row = graph.row(i);
    for (size_t k = row.begin; k < row.end; ++k) {
      if (const T value = graph.value(k); refused(value)) {
        fail<ArgumentError>("Expected ", wanted, ", found ",
                            number_text(static_cast<double>(value)).c_str(), " on the edge from ",
                            i, " to ", graph.column(k), ". ", advice);
      }
    }
  }
  fail_operand_changed();
}

struct WeightRange {
  double least = infinity;
  double greatest = -infinity;
  double greatest_finite = -infinity;  ///< the greatest below infinity
  bool has_nan = false;

  /// Also true of a graph without edges.
  [[nodiscard]] bool is_uniform() const { return least >= greatest; }

  void include(const WeightRange& other) {
    least = std::min(least, other.least);
    greatest = std::max(greatest, other.greatest);
    greatest_finite = std::max(greatest_finite, other.greatest_finite);
    has_nan |= other.has_nan;
  }
};

namespace detail {

/// Of as many weights as fill whole packs.
template <size_t Lanes>
NONZERO_INLINE WeightRange range_of_packs(std::span<const double> weights) {
  using P = Pack<double, Lanes>;
  const P top = P{} + infinity;
  const P bottom = -top;
  P least = top;
  P greatest = bottom;
  P finite = bottom;
  P magnitude{};  // NaN only if a weight is
  for (size_t k = 0; k + Lanes <= weights.size(); k += Lanes) {
    P weight;
    load_pack(weight, weights.data() + k);
    const P bounded = weight < top ? weight : bottom;
    least = weight < least ? weight : least;
    greatest = weight > greatest ? weight : greatest;
    finite = bounded > finite ? bounded : finite;
    magnitude += weight > -weight ? weight : -weight;
  }
  std::array<std::array<double, Lanes>, 4> parts;
  store_pack(parts[0].data(), least);
  store_pack(parts[1].data(), greatest);
  store_pack(parts[2].data(), finite);
  store_pack(parts[3].data(), magnitude);
  WeightRange range;
  for (size_t lane = 0; lane < Lanes; ++lane) {
    range.include({parts[0][lane], parts[1][lane], parts[2][lane], std::isnan(parts[3][lane])});
  }
  return range;
}

}  // namespace detail

inline WeightRange range_of(std::span<const double> weights) {
  // A weight takes a fraction of a step.
  constexpr size_t per_step = 4;
  const Partition steps(divide_up(weights.size(), per_step), 1);
  std::vector<WeightRange> ranges(steps.chunks());
  steps.for_each([&](Chunk chunk) {
    const size_t end = std::min(weights.size(), chunk.end * per_step);
    const auto part = weights.first(end).subspan(std::min(end, chunk.begin * per_step));
    ranges[chunk.number] = with_simd([part]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
      constexpr size_t lanes = pack_lanes<double, Cpu>;
      WeightRange range = detail::range_of_packs<lanes>(part);
      range.include(detail::range_of_packs<1>(part.last(part.size() % lanes)));
      return range;
    });
  });
  WeightRange range;
  for (const WeightRange& part : ranges) range.include(part);
  return range;
}

/// The range of a graph's weights. Throws ArgumentError if one is NaN. O(edges).
template <Index I>
WeightRange checked_weights(Weighted<I> graph) {
  const WeightRange range = range_of(graph.data());
  if (range.has_nan) {
    refuse_edge(
        graph, [](double weight) { return std::isnan(weight); }, "every weight to be a number",
        "Give that edge a weight, or remove it");
  }
  return range;
}

/// Throws ArgumentError if a weight is `endless`, which is one of the two infinities.
template <Index I>
void refuse_infinity(Weighted<I> graph, const WeightRange& range, double endless) {
  if ((endless < 0 ? range.least : range.greatest) != endless) return;
  refuse_edge(
      graph, [endless](double weight) { return weight == endless; },
      endless < 0 ? "weights above -Infinity" : "weights below Infinity",
      "Give that edge a finite weight, or remove it");
}

template <Index I, class T>
[[noreturn]] void refuse_negative(CsrView<I, T> graph, const char* wanted, const char* advice) {
  refuse_edge(graph, [](T weight) { return weight < 0; }, wanted, advice);
}

/// A new weight for each edge: weight_of(from, to, weight), in parallel. O(nodes + edges).
template <Index I, class WeightOf>
Buffer<double> map_weights(Weighted<I> graph, WeightOf weight_of) {
  Buffer<double> weights(graph.nnz());
  graph.partition(2).for_each([graph, weight_of, out = weights.data()](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = graph.row(i);
      for (size_t k = row.begin; k < row.end; ++k) {
        out[k] = weight_of(i, graph.column(k), graph.value(k));
      }
    }
  });
  return weights;
}

}  // namespace nonzero::graph
