// What the graph operations share.
#pragma once

#include <cstdint>

#include "nonzero/graph/graph.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

/// Calls visitor(view) for a graph whose weights lib has made T. Throws ArgumentError otherwise.
template <class T = double, class Visitor>
void visit_weighted(const CsrOperand& a, const Visitor& visitor) {
  if (a.data.dtype != (Real<T> ? DType::float64 : DType::int64)) {
    fail<ArgumentError>("Expected the weights of a graph to be ", Real<T> ? "float64" : "int64");
  }
  visit_width(a.pattern.indices.wide(), [&]<Index I>(I) { visitor(view_of<I, T>(a)); });
}

/// The enumerator with this code, of those up to `last`.
template <class Enum>
Enum enumerator(size_t code, Enum last) {
  if (code > static_cast<size_t>(last)) fail<ArgumentError>("Unknown method ", code);
  return static_cast<Enum>(code);
}

}  // namespace nonzero::binding
