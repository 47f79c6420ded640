// BSR operands and results. One travels as the CSR operand of its blocks, and then the block's
// shape.
#pragma once

#include <utility>

#include "nonzero/storage/bsr.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/results.hpp"

namespace nonzero::binding {

template <Index I, Value T>
BsrView<I, T> view_of(const CsrOperand& a, Shape block) {
  return {view_of<I>(a.pattern), block, a.data.array.as<T>()};
}

template <class Policy, class Visitor>
void visit(const CsrOperand& a, Shape block, const Visitor& visitor) {
  visit_width(a.pattern.indices.wide(), [&]<Index I>(I) {
    visit<Policy>(a.data.dtype, [&]<class T>(T) { visitor(view_of<I, T>(a, block)); });
  });
}

template <Index I, Value T>
void add_blocks(Results& out, Bsr<I, T> a) {
  out.add(Csr<I, T>{a.blocks, std::move(a.indptr), std::move(a.indices), std::move(a.data)});
}

}  // namespace nonzero::binding
