#include "runtime/signature.hpp"

#include <algorithm>
#include <string_view>

#include "runtime/declarations.hpp"

namespace nonzero::binding {

namespace {

constexpr std::string_view list_element = "...ListArgs";

}  // namespace

std::string Signature::tuple() const { return message("[", joined(elements_, ", "), "]"); }

void Signature::add_one(const char* label, const char* type) {
  elements_.push_back(label == nullptr ? type : message(label, ": ", type));
}

size_t Signature::add_code(const char* label, const Codes& codes) {
  const std::string type = declarations_.declare_codes(codes);
  if (label == nullptr || std::string_view(label) != "kind") {
    add_one(label, type.c_str());
    return codes.list().front().value;
  }
  members_ = codes.list().size();
  const size_t value = codes.list()[member_].value;
  add_one(label, message(value).c_str());
  return value;
}

/// A tuple has one stretch of unknown length at most, so a second list joins the first, and takes
/// along what lies between them.
void Signature::add_list() {
  elements_.erase(std::find(elements_.begin(), elements_.end(), list_element), elements_.end());
  elements_.emplace_back(list_element);
}

void Signature::add_record(void (*list)(Signature&)) {
  std::vector<std::string> tuples;
  const char* name = nullptr;
  for (size_t members = 1; tuples.size() < members;) {
    Signature member(declarations_);
    member.member_ = tuples.size();
    list(member);
    tuples.push_back(member.tuple());
    members = member.members_;
    name = member.record_name_;
  }
  declarations_.declare(name, message("export type ", name, " = ", joined(tuples, " | "), ";"));
  elements_.push_back(message("...", name));
}

}  // namespace nonzero::binding
