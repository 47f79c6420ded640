#include "nonzero/io/triplets.hpp"

#include "support.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  using namespace nonzero;
  fuzz::Input input(data, size);
  constexpr std::array delimiters{",", ";", "\t", "", "::"};
  const std::array<std::vector<size_t>, 3> columns{{{0, 1, 2}, {0, 1}, {3, 1, 0}}};
  const TableLayout layout{{delimiters[input.choose(5)], "#%"},
                           columns[input.choose(3)],
                           {2, 2 + input.choose(4)},
                           {1000, size_t{1} << 40U},
                           "\0.,"[input.choose(3)],
                           input.flag(),
                           input.flag(),
                           input.flag()};
  const size_t length = input.choose(256);
  return fuzz::run(input, [&] {
    input.choose_type([&]<Scalar T>(T) {
      const auto text = input.text();
      for (const Record& record : first_records(text, layout.dialect, 10, 10)) {
        fuzz::require(record.end_byte <= text.size());
      }
      fuzz::Arrays<T> arrays(length);
      std::array<LabelTable, 2> tables;
      const auto parsed = parse_table(text, 1, layout, tables, arrays.room());
      if (parsed.unfit_line != 0 || parsed.entries > length) return;
      const Shape shape =
          layout.labelled ? Shape{tables[0].count(), tables[1].count()} : parsed.extent;
      for (size_t k = 0; k < parsed.entries; ++k) {
        fuzz::require(load_index(arrays.row[k]) < shape.rows &&
                      load_index(arrays.col[k]) < shape.cols);
      }
      // The same text again brings no new labels.
      parse_table(text, 1, layout, tables, arrays.room());
      fuzz::require(!layout.labelled || shape == Shape{tables[0].count(), tables[1].count()});
    });
  });
}
