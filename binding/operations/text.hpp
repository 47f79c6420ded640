// What the operations on text files share.
#pragma once

#include "nonzero/io/runs.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

/// The three types that real numbers in text are read and written as. lib casts the others.
struct RealText {
  template <class T>
  using Type = std::conditional_t<Integer<T> && sizeof(T) == 8, T, double>;
};

/// Those three and complex128.
struct AnyText {
  template <class T>
  using Type = std::conditional_t<Complex<T>, std::complex<double>, RealText::Type<T>>;
};

/// Calls visitor(room) with the arrays that a parser is to fill.
template <class Policy, class Visitor>
void visit_room(const Indices& row, const Indices& col, const Values& data,
                const Visitor& visitor) {
  visit_width(col.wide(), [&]<Index I>(I) {
    visit<Policy>(data.dtype, [&]<Scalar T>(T) {
      visitor(EntryRoom<I, T>{row.array.writable<I>(), col.array.writable<I>(),
                              data.array.writable<T>()});
    });
  });
}

inline void add_parsed(Results& out, const Parsed& parsed) {
  out.add("entries", parsed.entries);
  out.add("lines", parsed.lines);
  out.add("unfitLine", parsed.unfit_line);
}

}  // namespace nonzero::binding
