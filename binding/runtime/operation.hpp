// The one way to write an operation. It is a plain function that never touches Node-API:
//
//   void csr_transpose(Results& out, const CsrOperand& a) {
//     visit<Moved>(a, [&](auto view) { out.add(transpose(view, out.allocator())); });
//   }
//   const Exports conversions_exports{operation<csr_transpose>("csrTranspose")};
//
// Its parameter types say how the arguments are read, and it gets a blocking and a background form.
#pragma once

#include <functional>
#include <initializer_list>
#include <tuple>
#include <type_traits>
#include <vector>

#include "runtime/arguments.hpp"
#include "runtime/results.hpp"

namespace nonzero::binding {

/// Step two of an operation: the computation, with its arguments bound.
using Compute = std::function<void(Results&)>;

struct Operation {
  const char* name;
  Compute (*bind)(Arguments&);
  void (*run)(Arguments&, Results&);  ///< bind(arguments)(results), without allocating
};

template <class... Parameters>
auto bind_arguments(void (*function)(Results&, Parameters...), Arguments& arguments) {
  // Braces, because they evaluate left to right.
  return [function, operands = std::tuple<std::decay_t<Parameters>...>{
                        arguments.next<std::decay_t<Parameters>>()...}](Results& out) {
    std::apply([&](const auto&... each) { function(out, each...); }, operands);
  };
}

template <auto Function>
constexpr Operation operation(const char* name) {
  return {name, [](Arguments& arguments) -> Compute { return bind_arguments(Function, arguments); },
          [](Arguments& arguments, Results& out) { bind_arguments(Function, arguments)(out); }};
}

/// A constant of this type adds operations to the addon when the library is loaded.
struct Exports {
  Exports(std::initializer_list<Operation> operations) noexcept {
    all().insert(all().end(), operations);
  }

  static std::vector<Operation>& all() {
    static auto* const operations = new std::vector<Operation>;
    return *operations;
  }
};

}  // namespace nonzero::binding
