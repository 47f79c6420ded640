// BSR operands and results. Each travels as the CSR array of its blocks.
#pragma once

#include <utility>

#include "nonzero/storage/bsr.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/results.hpp"

namespace nonzero::binding {

struct BsrOperand {
  CsrOperand blocks;
  Shape block;
};

void list_fields(auto& in, BsrOperand& a) {
  in.record("BsrArgs").field("blocks", a.blocks).field("block", a.block);
}

template <Index I, Value T>
NONZERO_NOINLINE BsrView<I, T> view_of(const BsrOperand& a) {
  return {view_of<I>(a.blocks.pattern), a.block, a.blocks.data.array.as<T>()};
}

template <class Policy, class Visitor>
void visit(const BsrOperand& a, const Visitor& visitor) {
  visit_indexed<Policy>(a, a.blocks.pattern.indices.wide(), a.blocks.data.dtype, visitor);
}

template <Index I, Value T>
void add_blocks(CsrResult& out, Bsr<I, T>&& a) {
  out.add("indptr", std::move(a.indptr));
  out.add("indices", std::move(a.indices));
  out.add("data", std::move(a.data));
}

}  // namespace nonzero::binding
