#include "runtime/operation.hpp"

namespace nonzero::binding {

// Because this delegates, the destructor runs even if an argument is refused.
Computation::Computation(const Operation& operation, Arguments& arguments)
    : Computation(operation) {
  std::byte* room = room_.data();
  for (const Parameter* parameter : operation.parameters) {
    parameter->read(arguments, room);
    operands_[count_++] = room;
    room += parameter->bytes;
  }
  arguments.finish();
}

Computation::~Computation() {
  for (size_t k = 0; k < count_; ++k) {
    if (const auto destroy = operation_.parameters[k]->destroy) destroy(operands_[k]);
  }
}

Exports::Exports(std::initializer_list<Operation> operations) noexcept {
  all().insert(all().end(), operations);
}

std::vector<Operation>& Exports::all() {
  static auto* const operations = new std::vector<Operation>;
  return *operations;
}

}  // namespace nonzero::binding
