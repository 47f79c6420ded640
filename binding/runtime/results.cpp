#include "runtime/results.hpp"

#include <stdexcept>
#include <variant>

#include "runtime/allocator.hpp"

namespace nonzero::binding {

struct Results::Slot {
  std::variant<std::monostate, double, std::string, Handle, void*> value;
};

Results::Results(std::span<const ResultField> fields, Allocator& allocator)
    : fields_(fields), allocator_(allocator), slots_(fields.size()) {}

Results::~Results() = default;

void Results::set_number(size_t field, double number) { slots_[field].value = number; }
void Results::set_handle(size_t field, const Handle& handle) { slots_[field].value = handle; }
void Results::set_block(size_t field, void* block) { slots_[field].value = block; }

void Results::set_text(size_t field, std::string_view text) {
  slots_[field].value = std::string(text);
}

napi_value wrap(napi_env env, const Results& results, ResultAllocator& allocator) {
  napi_value object = nullptr;
  for (size_t position = 0; position < results.fields_.size(); ++position) {
    const ResultField& field = results.fields_[position];
    const auto& value = results.slots_[position].value;
    if (std::holds_alternative<std::monostate>(value)) {
      if (field.optional) continue;
      throw std::logic_error(message("A kernel left out the field '", field.name, "'"));
    }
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
