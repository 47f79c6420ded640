#include "runtime/results.hpp"

#include <stdexcept>
#include <variant>

#include "runtime/allocator.hpp"

namespace nonzero::binding {

namespace {

using FieldValue = std::variant<std::monostate, double, std::string, Handle, void*>;

/// The slots are made for the first value, so nothing is allocated before an operation runs.
FieldValue& value_in(auto& slots, size_t count, size_t field) {
  slots.resize(count);
  return slots[field].value;
}

}  // namespace

struct Results::Slot {
  FieldValue value;
};

Results::Results(std::span<const ResultField> fields, Allocator& allocator)
    : fields_(fields), allocator_(allocator) {}

Results::~Results() = default;

void Results::set_number(size_t field, double number) {
  value_in(slots_, fields_.size(), field) = number;
}
void Results::set_handle(size_t field, const Handle& handle) {
  value_in(slots_, fields_.size(), field) = handle;
}
void Results::set_block(size_t field, void* block) {
  value_in(slots_, fields_.size(), field) = block;
}

void Results::set_text(size_t field, std::string_view text) {
  value_in(slots_, fields_.size(), field) = std::string(text);
}

napi_value wrap(napi_env env, const Results& results, ResultAllocator& allocator) {
  napi_value object = nullptr;
  for (size_t position = 0; position < results.fields_.size(); ++position) {
    const ResultField& field = results.fields_[position];
    if (results.slots_.empty() ||
        std::holds_alternative<std::monostate>(results.slots_[position].value)) {
      if (field.optional) continue;
      throw std::logic_error(message("A kernel left out the field '", field.name, "'"));
    }
    const FieldValue& value = results.slots_[position].value;
    if (object == nullptr) check(napi_create_object(env, &object));
    if (const auto* number = std::get_if<double>(&value)) {
      define(env, object, field.name, make_number(env, *number));
    } else if (const auto* text = std::get_if<std::string>(&value)) {
      define(env, object, field.name, make_string(env, *text));
    } else if (const auto* handle = std::get_if<Handle>(&value)) {
      define(env, object, field.name, Environment::of(env).handles().adopt(*handle));
    } else {
      define(env, object, field.name, allocator.to_array_buffer(std::get<void*>(value)));
    }
  }
  return object;
}

}  // namespace nonzero::binding
