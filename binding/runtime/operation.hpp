// The one way to write an operation. It is a plain function that never touches Node-API:
//
//   void csr_transpose(CsrResult& out, const CsrOperand& a) {
//     visit<Moved>(a, [&](auto view) { out.add(transpose(view, out.allocator())); });
//   }
//   const Exports conversions_exports{operation<csr_transpose>("csrTranspose")};
//
// Its parameter types say how the arguments are read, and what its TypeScript declaration is. It
// gets a blocking and a background form. One that gives nothing back has no Result parameter.
#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>
#include <new>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "runtime/arguments.hpp"
#include "runtime/results.hpp"
#include "runtime/signature.hpp"

namespace nonzero::binding {

/// What the runtime knows of an operand's type. Working from this, and not from a tuple of the
/// types, leaves one small function to compile for each operation.
struct Parameter {
  size_t bytes;  ///< a multiple of the strictest alignment
  void (*read)(Arguments&, void* room);
  void (*destroy)(void* operand);  ///< null if there is nothing to do
  void (*describe)(Signature&);
};

template <class T>
inline constexpr Parameter parameter_of{
    sizeof(T) + (0 - sizeof(T)) % alignof(std::max_align_t),
    [](Arguments& arguments, void* room) { new (room) T(arguments.next<T>()); },
    std::is_trivially_destructible_v<T> ? nullptr
                                        : +[](void* operand) { static_cast<T*>(operand)->~T(); },
    [](Signature& signature) { signature.append<T>(nullptr); }};

struct Operation {
  const char* name;
  std::span<const Parameter* const> parameters;
  std::span<const ResultField> fields;
  void (*invoke)(Results&, void* const* operands);
};

/// Step two of an operation: the computation, with its operands. It keeps them within itself, so a
/// small call allocates nothing for them. Made and destroyed on the JavaScript thread.
class Computation {
 public:
  static constexpr size_t most_operands = 32;
  static constexpr size_t most_bytes = 2048;

  /// Throws ArgumentError unless the arguments are exactly those that the operation takes.
  Computation(const Operation& operation, Arguments& arguments);
  Computation(const Computation&) = delete;
  Computation& operator=(const Computation&) = delete;
  ~Computation();

  void run(Results& results) const { operation_.invoke(results, operands_.data()); }

 private:
  explicit Computation(const Operation& operation) : operation_(operation) {}

  const Operation& operation_;
  size_t count_ = 0;
  std::array<void*, most_operands> operands_;
  alignas(std::max_align_t) std::array<std::byte, most_bytes> room_;
};

template <class... Operands>
struct OperandList {
  static_assert(sizeof...(Operands) <= Computation::most_operands);
  static_assert((parameter_of<Operands>.bytes + ... + 0) <= Computation::most_bytes);

  static constexpr std::array<const Parameter*, sizeof...(Operands)> parameters{
      &parameter_of<Operands>...};

  template <auto Function, class Out, size_t... Position>
  static void invoke([[maybe_unused]] Results& results, [[maybe_unused]] void* const* operands) {
    if constexpr (std::is_void_v<Out>) {
      Function(*static_cast<const Operands*>(operands[Position])...);
    } else {
      Out out(results);
      Function(out, *static_cast<const Operands*>(operands[Position])...);
    }
  }

  template <auto Function, class Out, size_t... Position>
  static constexpr Operation describe(const char* name, std::span<const ResultField> fields,
                                      std::index_sequence<Position...> /*positions*/) {
    return {name, parameters, fields, invoke<Function, Out, Position...>};
  }
};

template <auto Function, class... Groups, class... Operands>
constexpr Operation operation_of(const char* name, void (*)(Result<Groups...>&, Operands...)) {
  return OperandList<std::decay_t<Operands>...>::template describe<Function, Result<Groups...>>(
      name, Result<Groups...>::fields, std::index_sequence_for<Operands...>{});
}

template <auto Function, class... Operands>
constexpr Operation operation_of(const char* name, void (*)(Operands...)) {
  return OperandList<std::decay_t<Operands>...>::template describe<Function, void>(
      name, {}, std::index_sequence_for<Operands...>{});
}

template <auto Function>
consteval Operation operation(const char* name) {
  return operation_of<Function>(name, Function);
}

/// A constant of this type adds operations to the addon when the library is loaded.
struct Exports {
  Exports(std::initializer_list<Operation> operations) noexcept;

  static std::vector<Operation>& all();
};

}  // namespace nonzero::binding
