// Writing the TypeScript module that describes an addon's operations.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "runtime/operation.hpp"

namespace nonzero::binding {

std::string joined(const std::vector<std::string>& parts, const char* separator);

class Declarations {
 public:
  /// The module's text, sorted by name so that the order of linking does not show in it. Throws
  /// std::logic_error if two operations, or two different types, have one name.
  static std::string of(std::span<const Operation> operations);

  void declare(const std::string& name, const std::string& statement);

  /// Declares the table from names to codes, and returns the type of a code.
  std::string declare_codes(const Codes& codes);

 private:
  std::string type_of(const ResultField& field);
  std::string method_of(const Operation& operation);

  std::map<std::string, std::string> statements_;
};

}  // namespace nonzero::binding
