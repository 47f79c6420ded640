#include "nonzero/io/print.hpp"
#include "nonzero/io/triplets.hpp"
#include "support.hpp"

namespace nonzero::test {

TEST_CASE("wherever a text is cut, each line is in exactly one run") {
  const std::string text = "a\r\nbb\r\rccc\n\n\r\nd";
  for (size_t first = 0; first <= text.size(); ++first) {
    for (size_t second = first; second <= text.size(); ++second) {
      std::string joined;
      for (const Range bytes :
           {Range{0, first}, Range{first, second}, Range{second, text.size()}}) {
        const auto run = lines_starting_in(text, bytes);
        if (!run.empty() && !joined.empty()) {
          CHECK(is_line_end(joined.back()));
          CHECK_FALSE((joined.back() == '\r' && run.front() == '\n'));
        }
        joined.append(run.begin(), run.end());
      }
      CHECK(joined == text);
    }
  }
}

TEST_CASE("a printed table parses back, with labels that span lines and runs") {
  constexpr size_t count = 20'000;
  std::vector<std::int32_t> ids(count);
  std::vector<double> values(count);
  for (size_t k = 0; k < count; ++k) {
    ids[k] = static_cast<std::int32_t>(k % 2);
    values[k] = static_cast<double>(k) / 7;
  }
  const std::string labels = "plain\"x\n\"\"y\"\",1\n\"";
  const std::vector<std::int32_t> bounds{0, 5, static_cast<std::int32_t>(labels.size())};
  const EntryStyle style{{2, 2}, 2, 0, true, false, 0, ",", {Texts{labels, bounds}, Texts{}}};
  const TableLayout layout{{",", "#"}, {0, 1, 2}, {3, 3}, {2, 2}, '.', true, false, false};
  in_every_mode([&] {
    std::vector<char> text(print_entries<std::int32_t, double>(ids, ids, values, style, {}));
    print_entries<std::int32_t, double>(ids, ids, values, style, text);
    std::vector<std::int32_t> row(count);
    std::vector<std::int32_t> col(count);
    std::vector<double> data(count);
    std::array<LabelTable, 2> tables;
    const auto parsed =
        parse_table<std::int32_t, double>(text, 1, layout, tables, {row, col, data});
    CHECK(parsed.lines == 2 * count);
    CHECK(parsed.bytes == text.size());
    CHECK((row == ids && col == ids && data == values));
  });
}

}  // namespace nonzero::test
