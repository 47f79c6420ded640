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
                         std::conditional_t<sizeof(T) == 4, std::uint32_t,
                                            std::array<std::uint32_t, sizeof(T) / 4>>>>;
};

/// For kernels that only these types have. lib casts the other dtypes first.
template <class... Allowed>
struct Only {
  template <class T>
  using Type = std::conditional_t<(std::is_same_v<T, Allowed> || ...), T, void>;
};

using OnlyReal = Only<float, double>;
using OnlyInexact = Only<float, double, std::complex<float>, std::complex<double>>;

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

template <Value T>
std::span<const T> view_of(const Values& values) {
  return values.array.as<T>();
}

template <Index I>
NONZERO_NOINLINE CsrPattern<I> view_of(const CsrPatternOperand& a) {
  return {a.shape, a.indptr.as<I>(), a.indices.as<I>()};
}

template <Index I, Value T>
NONZERO_NOINLINE CsrView<I, T> view_of(const CsrOperand& a) {
  return {view_of<I>(a.pattern), a.data.array.as<T>()};
}

template <Index I>
NONZERO_NOINLINE CooPattern<I> view_of(const CooPatternOperand& a) {
  return {a.shape, a.row.as<I>(), a.col.as<I>()};
}

template <Index I, Value T>
NONZERO_NOINLINE CooView<I, T> view_of(const CooOperand& a) {
  return {a.shape, a.row.as<I>(), a.col.as<I>(), a.data.array.as<T>()};
}

template <Value T>
NONZERO_NOINLINE DiaView<T> view_of(const DiaOperand& a) {
  const auto data = a.data.array.as<T>();
  DiaView<T> view = a.offsets.wide()
                        ? DiaView<T>(a.shape, a.offsets.as<std::int64_t>(), data, a.width)
                        : DiaView<T>(a.shape, a.offsets.as<std::int32_t>(), data, a.width);
  return a.transposed ? view.transposed() : view;
}

template <Scalar T>
NONZERO_NOINLINE DenseProduct<T> view_of(const ProductOperand& p) {
  return {p.x.as<T>(), p.y.writable<T>(), p.columns, p.alpha.as<T>(), p.beta.as<T>(), p.conjugate};
}

[[noreturn]] inline void fail_dtype() {
  fail<ArgumentError>("Expected a dtype that this kernel takes");
}

/// Case::run<T> for the policy's type for the dtype, which is void if it has none. Choosing a
/// function, where a switch would call one, keeps the compiler from copying it into every branch.
template <class Policy, class Case>
auto choose_case(DType dtype) {
  // clang-format off
  switch (dtype) {
    case DType::boolean:    return Case::template run<typename Policy::template Type<Bool>>;
    case DType::int8:       return Case::template run<typename Policy::template Type<std::int8_t>>;
    case DType::uint8:      return Case::template run<typename Policy::template Type<std::uint8_t>>;
    case DType::int16:      return Case::template run<typename Policy::template Type<std::int16_t>>;
    case DType::uint16:     return Case::template run<typename Policy::template Type<std::uint16_t>>;
    case DType::int32:      return Case::template run<typename Policy::template Type<std::int32_t>>;
    case DType::uint32:     return Case::template run<typename Policy::template Type<std::uint32_t>>;
    case DType::int64:      return Case::template run<typename Policy::template Type<std::int64_t>>;
    case DType::uint64:     return Case::template run<typename Policy::template Type<std::uint64_t>>;
    case DType::float32:    return Case::template run<typename Policy::template Type<float>>;
    case DType::float64:    return Case::template run<typename Policy::template Type<double>>;
    case DType::complex64:  return Case::template run<typename Policy::template Type<std::complex<float>>>;
    case DType::complex128: return Case::template run<typename Policy::template Type<std::complex<double>>>;
  }
  // clang-format on
  fail_dtype();
}

template <class Visitor>
struct TypeCase {
  template <class T>
  static void run([[maybe_unused]] const Visitor& visitor) {
    if constexpr (std::is_void_v<T>) {
      fail_dtype();
    } else {
      visitor(T{});
    }
  }
};

/// Calls visitor(T{}) with the policy's type for the dtype. Throws ArgumentError if it has none.
template <class Policy, class Visitor>
void visit(DType dtype, const Visitor& visitor) {
  choose_case<Policy, TypeCase<Visitor>>(dtype)(visitor);
}

/// `I` is the index type, for an operand whose view has one.
template <class Operand, class Visitor, Index... I>
struct ViewCase {
  template <class T>
  static void run([[maybe_unused]] const Operand& a, [[maybe_unused]] const Visitor& visitor) {
    if constexpr (std::is_void_v<T>) {
      fail_dtype();
    } else {
      visitor(view_of<I..., T>(a));
    }
  }
};

/// Calls visitor(view_of<I, T>(a)).
template <class Policy, class Operand, class Visitor>
void visit_indexed(const Operand& a, bool wide, DType dtype, const Visitor& visitor) {
  const auto run = wide ? choose_case<Policy, ViewCase<Operand, Visitor, std::int64_t>>(dtype)
                        : choose_case<Policy, ViewCase<Operand, Visitor, std::int32_t>>(dtype);
  run(a, visitor);
}

// Each calls visitor(view).

template <class Visitor>
void visit(const Indices& indices, const Visitor& visitor) {
  visit_width(indices.wide(), [&]<Index I>(I) { visitor(indices.as<I>()); });
}

template <class Policy, class Visitor>
void visit(const Values& values, const Visitor& visitor) {
  choose_case<Policy, ViewCase<Values, Visitor>>(values.dtype)(values, visitor);
}

template <class Visitor>
void visit(const CsrPatternOperand& a, const Visitor& visitor) {
  visit_width(a.indices.wide(), [&]<Index I>(I) { visitor(view_of<I>(a)); });
}

template <class Policy, class Visitor>
void visit(const CsrOperand& a, const Visitor& visitor) {
  visit_indexed<Policy>(a, a.pattern.indices.wide(), a.data.dtype, visitor);
}

template <class Visitor>
void visit(const CooPatternOperand& a, const Visitor& visitor) {
  visit_width(a.row.wide(), [&]<Index I>(I) { visitor(view_of<I>(a)); });
}

template <class Policy, class Visitor>
void visit(const CooOperand& a, const Visitor& visitor) {
  visit_indexed<Policy>(a, a.row.wide(), a.data.dtype, visitor);
}

template <class Policy, class Visitor>
void visit(const DiaOperand& a, const Visitor& visitor) {
  choose_case<Policy, ViewCase<DiaOperand, Visitor>>(a.data.dtype)(a, visitor);
}

}  // namespace nonzero::binding
