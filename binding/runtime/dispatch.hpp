// The one dispatcher: from run-time dtypes and index widths to a kernel's instantiation.
//
// A policy maps the 13 dtypes onto as few C++ types as the kernel can tell apart.
#pragma once

#include <array>
#include <type_traits>

#include "nonzero/core/product.hpp"
#include "nonzero/storage/coo.hpp"
#include "nonzero/storage/csr.hpp"
#include "nonzero/storage/dia.hpp"
#include "runtime/operands.hpp"

namespace nonzero::binding {

/// All 13 types: for kernels that order or convert values.
struct Exact {
  template <class T>
  using Type = T;
};

/// 9 types: for kernels that add, multiply and test for zero, which the sign does not affect.
struct Summed {
  template <class T>
  using Type =
      typename std::conditional_t<Integer<T>, std::make_unsigned<T>, std::type_identity<T>>::type;
};

/// 5 types: for kernels that only move values.
struct Moved {
  template <class T>
  using Type = std::conditional_t<
      sizeof(T) == 1, std::uint8_t,
      std::conditional_t<sizeof(T) == 2, std::uint16_t,
                         std::array<std::uint32_t, std::max<size_t>(1, sizeof(T) / 4)>>>;
};

/// For kernels that only these types have. lib casts the other dtypes first.
template <class... Allowed>
struct Only {
  template <class T>
  using Type = std::conditional_t<(std::is_same_v<T, Allowed> || ...), T, void>;
};

using OnlyReal = Only<float, double>;
using OnlyInexact = Only<float, double, std::complex<float>, std::complex<double>>;

/// Calls visitor(T{}) with the policy's type for the dtype. Throws ArgumentError if it has none.
template <class Policy, class Visitor>
void visit(DType dtype, const Visitor& visitor) {
  const auto call = [&]<class T>(T) {
    using Chosen = typename Policy::template Type<T>;
    if constexpr (std::is_void_v<Chosen>) {
      fail<ArgumentError>("Expected a dtype that this kernel takes");
    } else {
      visitor(Chosen{});
    }
  };
  // clang-format off
  switch (dtype) {
    case DType::boolean:    call(Bool{}); break;
    case DType::int8:       call(std::int8_t{}); break;
    case DType::uint8:      call(std::uint8_t{}); break;
    case DType::int16:      call(std::int16_t{}); break;
    case DType::uint16:     call(std::uint16_t{}); break;
    case DType::int32:      call(std::int32_t{}); break;
    case DType::uint32:     call(std::uint32_t{}); break;
    case DType::int64:      call(std::int64_t{}); break;
    case DType::uint64:     call(std::uint64_t{}); break;
    case DType::float32:    call(float{}); break;
    case DType::float64:    call(double{}); break;
    case DType::complex64:  call(std::complex<float>{}); break;
    case DType::complex128: call(std::complex<double>{}); break;
  }
  // clang-format on
}

/// Calls visitor(I{}) with int64 or int32.
template <class Visitor>
void visit_width(bool wide, const Visitor& visitor) {
  if (wide) {
    visitor(std::int64_t{});
  } else {
    visitor(std::int32_t{});
  }
}

// The view of an operand, in types that a first operand has settled. lib makes the operands agree.

template <Index I>
CsrPattern<I> view_of(const CsrPatternOperand& a) {
  return {a.shape, a.indptr.as<I>(), a.indices.as<I>()};
}

template <Index I, Value T>
CsrView<I, T> view_of(const CsrOperand& a) {
  return {view_of<I>(a.pattern), a.data.array.as<T>()};
}

template <Index I>
CooPattern<I> view_of(const CooPatternOperand& a) {
  return {a.shape, a.row.as<I>(), a.col.as<I>()};
}

template <Index I, Value T>
CooView<I, T> view_of(const CooOperand& a) {
  return {a.shape, a.row.as<I>(), a.col.as<I>(), a.data.array.as<T>()};
}

template <Value T>
DiaView<T> view_of(const DiaOperand& a) {
  const auto data = a.data.array.as<T>();
  DiaView<T> view = a.offsets.wide()
                        ? DiaView<T>(a.shape, a.offsets.as<std::int64_t>(), data, a.width)
                        : DiaView<T>(a.shape, a.offsets.as<std::int32_t>(), data, a.width);
  return a.transposed ? view.transposed() : view;
}

template <Scalar T>
DenseProduct<T> view_of(const ProductOperand& p) {
  return {p.x.as<T>(), p.y.writable<T>(), p.columns, p.alpha.as<T>(), p.beta.as<T>(), p.conjugate};
}

// Each calls visitor(view).

template <class Visitor>
void visit(const Indices& indices, const Visitor& visitor) {
  visit_width(indices.wide(), [&]<Index I>(I) { visitor(indices.as<I>()); });
}

template <class Policy, class Visitor>
void visit(const Values& values, const Visitor& visitor) {
  visit<Policy>(values.dtype, [&]<class T>(T) { visitor(values.array.as<T>()); });
}

template <class Visitor>
void visit(const CsrPatternOperand& a, const Visitor& visitor) {
  visit_width(a.indices.wide(), [&]<Index I>(I) { visitor(view_of<I>(a)); });
}

template <class Policy, class Visitor>
void visit(const CsrOperand& a, const Visitor& visitor) {
  visit_width(a.pattern.indices.wide(), [&]<Index I>(I) {
    visit<Policy>(a.data.dtype, [&]<class T>(T) { visitor(view_of<I, T>(a)); });
  });
}

template <class Visitor>
void visit(const CooPatternOperand& a, const Visitor& visitor) {
  visit_width(a.row.wide(), [&]<Index I>(I) { visitor(view_of<I>(a)); });
}

template <class Policy, class Visitor>
void visit(const CooOperand& a, const Visitor& visitor) {
  visit_width(a.row.wide(), [&]<Index I>(I) {
    visit<Policy>(a.data.dtype, [&]<class T>(T) { visitor(view_of<I, T>(a)); });
  });
}

template <class Policy, class Visitor>
void visit(const DiaOperand& a, const Visitor& visitor) {
  visit<Policy>(a.data.dtype, [&]<class T>(T) { visitor(view_of<T>(a)); });
}

}  // namespace nonzero::binding
