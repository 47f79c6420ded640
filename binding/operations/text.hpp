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

/// The arrays that a parser is to fill.
struct RoomOperand {
  bool keep_digits;  ///< a whole number that a double rounds is unfit
  Indices row;
  Indices col;
  Values data;
};

void list_fields(auto& in, RoomOperand& room) {
  in.record("RoomArgs")
      .field("keepDigits", room.keep_digits)
      .field("row", room.row)
      .field("col", room.col)
      .field("data", room.data);
}

/// Calls visitor(EntryRoom).
template <class Policy, class Visitor>
void visit_room(const RoomOperand& room, const Visitor& visitor) {
  visit_width(room.col.wide(), [&]<Index I>(I) {
    visit<Policy>(room.data.dtype, [&]<Scalar T>(T) {
      visitor(EntryRoom<I, T>{room.row.array.writable<I>(), room.col.array.writable<I>(),
                              room.data.array.writable<T>()});
    });
  });
}

/// See Parsed in io/runs.hpp.
using ParsedCounts = Numbers<"entries", "lines", "unfitLine">;

void add_parsed(auto& out, const Parsed& parsed) {
  out.add("entries", parsed.entries);
  out.add("lines", parsed.lines);
  out.add("unfitLine", parsed.unfit_line);
}

}  // namespace nonzero::binding
