#include "runtime/results.hpp"

#include "runtime/allocator.hpp"

namespace nonzero::binding {

void Results::add_block(const char* name, void* block) { fields_.emplace_back(name, block); }

napi_value wrap(napi_env env, const Results& results, ResultAllocator& allocator) {
  if (results.fields_.empty()) return nullptr;
  napi_value object = nullptr;
  check(napi_create_object(env, &object));
  for (const auto& [name, field] : results.fields_) {
    if (const auto* number = std::get_if<double>(&field)) {
      define(env, object, name, make_number(env, *number));
    } else if (const auto* text = std::get_if<std::string>(&field)) {
      define(env, object, name, make_string(env, *text));
    } else if (const auto* handle = std::get_if<Handle>(&field)) {
      define(env, object, name, Environment::of(env).handles().adopt(*handle));
    } else {
      define(env, object, name, allocator.to_array_buffer(std::get<void*>(field)));
    }
  }
  return object;
}

}  // namespace nonzero::binding
