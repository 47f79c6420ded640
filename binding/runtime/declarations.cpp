#include "runtime/declarations.hpp"

#include <cctype>
#include <stdexcept>

namespace nonzero::binding {

namespace {

constexpr const char* preamble = R"(/** The array type of indices. */
export type IndexArray = Int32Array | BigInt64Array;

export type TypedArray = IndexArray | Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | BigUint64Array | Float32Array | Float64Array;

/** A value of the operation's dtype. A complex one is its real and its imaginary part. */
export type ScalarArg = number | bigint | Float64Array;

/** The arguments of one std::vector or more: how many items, and then the arguments of each. */
export type ListArgs = unknown[];

/** Owns native memory, until it is released or collected. */
export type Handle = object;

/** Called in the middle of a kernel, which stops unless it gets an answer of the right length. */
export type NativeCallback = (question: ArrayBuffer, flag: boolean) => Float64Array | undefined;

)";

/// ROW_NORM for RowNorm.
std::string in_capitals(std::string_view name) {
  std::string text;
  for (const char letter : name) {
    if (std::isupper(letter) != 0 && !text.empty()) text += '_';
    text += static_cast<char>(std::toupper(letter));
  }
  return text;
}

}  // namespace

std::string joined(const std::vector<std::string>& parts, const char* separator) {
  std::string text;
  for (const std::string& part : parts) text += message(text.empty() ? "" : separator, part);
  return text;
}

std::string Declarations::of(std::span<const Operation> operations) {
  Declarations declarations;
  std::map<std::string, std::string> methods;
  for (const Operation& operation : operations) {
    if (!methods.emplace(operation.name, declarations.method_of(operation)).second) {
      throw std::logic_error(message("Two operations are called ", operation.name));
    }
  }
  std::string text = preamble;
  for (const auto& [name, statement] : declarations.statements_) text += message(statement, "\n");
  text += "\nexport interface Kernels {\n";
  for (const auto& [name, method] : methods) text += message("  ", name, method, ";\n");
  return message(text, "}\n");
}

void Declarations::declare(const std::string& name, const std::string& statement) {
  if (statements_.emplace(name, statement).first->second != statement) {
    throw std::logic_error(message("Two different types are called ", name));
  }
}

std::string Declarations::declare_codes(const Codes& codes) {
  std::vector<std::string> entries;
  for (const auto& code : codes.list())
    entries.push_back(message("'", code.name, "': ", code.value));
  const std::string table = message(in_capitals(codes.name()), "_CODES");
  std::string type = message(codes.name(), "Code");
  declare(type,
          message("export const ", table, " = { ", joined(entries, ", "), " } as const;\n",
                  "export type ", type, " = (typeof ", table, ")[keyof typeof ", table, "];"));
  return type;
}

std::string Declarations::type_of(const ResultField& field) {
  if (field.kind == FieldKind::number) return "number";
  if (field.kind == FieldKind::text) return "string";
  if (field.kind == FieldKind::handle) return "Handle";
  if (field.kind == FieldKind::buffer) return "ArrayBuffer";
  std::vector<std::string> entries;
  for (const auto& code : field.codes->list()) {
    entries.push_back(message(code.value, ": '", code.name, "'"));
  }
  declare(message(field.codes->name(), "Names"),
          message("export const ", in_capitals(field.codes->name()), "_NAMES = { ",
                  joined(entries, ", "), " } as const;"));
  return declare_codes(*field.codes);
}

std::string Declarations::method_of(const Operation& operation) {
  Signature signature(*this);
  for (const Parameter* parameter : operation.parameters) parameter->describe(signature);
  std::vector<std::string> properties;
  bool may_be_empty = true;
  for (const ResultField& field : operation.fields) {
    properties.push_back(message(field.name, field.optional ? "?: " : ": ", type_of(field)));
    may_be_empty = may_be_empty && field.optional;
  }
  std::vector<std::string> results;
  if (!properties.empty()) results.push_back(message("{ ", joined(properties, "; "), " }"));
  if (may_be_empty) results.emplace_back("undefined");
  return message("(...args: ", signature.tuple(), "): ", joined(results, " | "));
}

}  // namespace nonzero::binding
