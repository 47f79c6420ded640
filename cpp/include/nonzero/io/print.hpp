// The lines of the text formats. Each function prints into `room` as build_text() does.
#pragma once

#include <array>
#include <string>

#include "nonzero/io/text_builder.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero {

/// A list of strings, end to end. Text k is bytes [bounds[k], bounds[k + 1]).
struct Texts {
  std::span<const char> bytes;
  std::span<const std::int32_t> bounds;

  [[nodiscard]] bool absent() const { return bounds.empty(); }

  /// Throws StructureError rather than return something out of bounds.
  [[nodiscard]] std::string_view operator[](size_t k) const {
    if (k + 1 >= bounds.size()) fail_stored_index(k, bounds.size());
    const size_t end = checked_index(bounds[k + 1], bytes.size() + 1);
    return {bytes.data() + checked_index(bounds[k], end + 1), bytes.data() + end};
  }
};

struct EntryStyle {
  Shape shape;
  size_t index_fields;  ///< 2 for row and column, 1 for the row alone, or 0
  size_t first_index;   ///< what index 0 is printed as
  bool with_values;
  bool lower_triangle;  ///< entries above the diagonal are left out
  int precision;        ///< see TextBuilder::put_number()
  std::string separator;
  std::array<Texts, 2> labels;  ///< for each axis: printed in place of the indices, unless absent
};

/// One line for each entry. A complex value takes two fields. `row` and `col` may be empty if the
/// style has no index fields.
template <Index I, Scalar T>
size_t print_entries(std::span<const I> row, std::span<const I> col, std::span<const T> data,
                     const EntryStyle& style, std::span<char> room) {
  if (style.index_fields > 0) {
    require_length("row", row.size(), data.size());
    require_length("col", col.size(), data.size());
  }
  return build_text({data.size(), work_to_print}, room, [&](Range part, TextBuilder& out) {
    const auto separate = [&] {
      for (const char c : style.separator) out.put(c);
    };
    const auto put_index = [&](size_t axis, size_t index) {
      if (style.labels[axis].absent()) return out.put_number(index + style.first_index);
      out.put(style.labels[axis][index]);
    };
    for (size_t k = part.begin; k < part.end; ++k) {
      if (style.index_fields > 0) {
        const size_t i = checked_index(row[k], style.shape.rows);
        const size_t j = checked_index(col[k], style.shape.cols);
        if (style.lower_triangle && j > i) continue;
        put_index(0, i);
        if (style.index_fields > 1) {
          separate();
          put_index(1, j);
        }
        if (style.with_values) separate();
      }
      if constexpr (Complex<T>) {
        if (style.with_values) {
          out.put_number(data[k].real(), style.precision);
          separate();
          out.put_number(data[k].imag(), style.precision);
        }
      } else if (style.with_values) {
        out.put_number(data[k], style.precision);
      }
      out.put('\n');
    }
  });
}

/// One svmlight line for each of `rows`: its text in `heads`, and then its entries.
template <Index I, Scalar T>
size_t print_samples(CsrView<I, T> a, Range rows, const Texts& heads, size_t first_index,
                     std::span<char> room) {
  rows = rows.intersect({0, a.rows()});
  const auto weight_before = [&](size_t i) {
    return std::max(a.start(rows.begin + i), a.start(rows.begin)) - a.start(rows.begin) + i;
  };
  const Partition parts(rows.size(), weight_before, work_to_print);
  return build_text(parts, room, [&](Range part, TextBuilder& out) {
    for (size_t i = part.begin; i < part.end; ++i) {
      out.put(heads[i]);
      const Range entries = a.row(rows.begin + i);
      for (size_t k = entries.begin; k < entries.end; ++k) {
        out.put(' ');
        out.put_number(a.column(k) + first_index);
        out.put(':');
        out.put_number(a.value(k));
      }
      out.put('\n');
    }
  });
}

/// Numbers right-aligned in fields of `width`, `per_line` to a line. An integer has `offset` added;
/// a double gets 17 digits and an exponent.
template <Scalar T>
size_t print_fields(std::span<const T> numbers, size_t per_line, size_t width,
                    [[maybe_unused]] T offset, std::span<char> room) {
  if (per_line == 0) fail<ArgumentError>("Expected at least one field to a line");
  return build_text({numbers.size(), work_to_print}, room, [&](Range part, TextBuilder& out) {
    std::array<char, TextBuilder::longest_number> field{};
    char* const first = field.data();
    for (size_t k = part.begin; k < part.end; ++k) {
      char* end = first + field.size();
      if constexpr (Real<T>) {
        end = std::to_chars(first, end, numbers[k], std::chars_format::scientific, 16).ptr;
        std::replace(first, end, 'e', 'E');
      } else {
        end = std::to_chars(first, end, add(numbers[k], offset)).ptr;
      }
      for (auto used = static_cast<size_t>(end - first); used < width; ++used) out.put(' ');
      out.put({first, end});
      if ((k + 1) % per_line == 0 || k + 1 == numbers.size()) out.put('\n');
    }
  });
}

}  // namespace nonzero
