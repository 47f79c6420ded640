// Element-wise functions of plain values.
#include "nonzero/values/binary.hpp"
#include "nonzero/values/unary.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

template <>
inline constexpr Codes codes_of<MathFunction>{"MathFunction",
                                              {{"sqrt", MathFunction::sqrt},
                                               {"sin", MathFunction::sin},
                                               {"tan", MathFunction::tan},
                                               {"sinh", MathFunction::sinh},
                                               {"tanh", MathFunction::tanh},
                                               {"arcsin", MathFunction::arcsin},
                                               {"arctan", MathFunction::arctan},
                                               {"arcsinh", MathFunction::arcsinh},
                                               {"arctanh", MathFunction::arctanh},
                                               {"expm1", MathFunction::expm1},
                                               {"log1p", MathFunction::log1p},
                                               {"rint", MathFunction::rint},
                                               {"ceil", MathFunction::ceil},
                                               {"floor", MathFunction::floor},
                                               {"trunc", MathFunction::trunc},
                                               {"deg2rad", MathFunction::deg2rad},
                                               {"rad2deg", MathFunction::rad2deg},
                                               {"log", MathFunction::log}}};

namespace {

template <class Policy, class Op>
void combine_with(DataResult& out, const Values& a, const Array& b, Op op) {
  visit<Policy>(a, [&]<Scalar T>(std::span<const T> left) {
    out.add("data", apply_binary(left, b.as<T>(), op, out.allocator()));
  });
}

template <class Policy, class Op>
void binary(DataResult& out, const Values& a, const Array& b) {
  combine_with<Policy>(out, a, b, Op{});
}

void not_close(DataResult& out, const Values& a, const Array& b, double relative, double absolute,
               bool equal_nan) {
  combine_with<OnlyInexact>(out, a, b, NotClose{relative, absolute, equal_nan});
}

template <class Policy, auto Function>
void unary(DataResult& out, const Values& values) {
  visit<Policy>(values, [&](auto source) {
    out.add("data", apply_unary(source, Function, 1, out.allocator()));
  });
}

constexpr auto negated = [](auto value) { return negate(value); };
constexpr auto conjugated = [](auto value) { return conjugate_if(true, value); };
constexpr auto magnitude_of = [](auto value) { return magnitude(value); };
constexpr auto sign_of = [](auto value) { return sign(value); };

void math(DataResult& out, const Values& values, MathFunction function) {
  visit<OnlyInexact>(
      values, [&](auto source) { out.add("data", apply_math(source, function, out.allocator())); });
}

const Exports value_functions_exports{
    operation<binary<Summed, Add>>("add"),
    operation<binary<Summed, Subtract>>("subtract"),
    operation<binary<Summed, Multiply>>("multiply"),
    operation<binary<OnlyInexact, Divide>>("divide"),
    operation<binary<Summed, Power>>("power"),
    operation<binary<Exact, Maximum>>("maximum"),
    operation<binary<Exact, Minimum>>("minimum"),
    operation<binary<Summed, Equal>>("equal"),
    operation<binary<Summed, NotEqual>>("notEqual"),
    operation<binary<Exact, Less>>("less"),
    operation<binary<Exact, LessOrEqual>>("lessOrEqual"),
    operation<binary<Summed, WhereNonzero>>("whereNonzero"),
    operation<not_close>("notClose"),
    operation<unary<Summed, negated>>("negate"),
    operation<unary<Summed, conjugated>>("conjugate"),
    operation<unary<Exact, magnitude_of>>("magnitude"),
    operation<unary<Exact, sign_of>>("sign"),
    operation<math>("math"),
};

}  // namespace
}  // namespace nonzero::binding
