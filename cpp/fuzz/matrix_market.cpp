#include "nonzero/io/matrix_market.hpp"

#include "support.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  using namespace nonzero;
  fuzz::Input input(data, size);
  const size_t side = 1 + input.choose(100);
  LineLayout layout{
      {side, side}, static_cast<Symmetry>(input.choose(4)), input.choose(3), 1, input.flag()};
  const size_t declared = std::min(input.choose(256), side * (side - 1) / 2);
  const size_t length = input.choose(256);
  const auto parse = [&]<Scalar T>(T) {
    fuzz::Arrays<T> arrays(length);
    const auto parsed = parse_entries(input.text(), 1, layout, {0, declared}, arrays.room());
    if (parsed.unfit_line != 0) return;
    fuzz::require(parsed.entries <= parsed.listed && parsed.listed <= declared);
    for (size_t k = 0; k < length; ++k) {
      fuzz::require(load_index(arrays.row[k]) < side && load_index(arrays.col[k]) < side);
    }
  };
  layout.value_fields = layout.index_fields == 0 ? 1 + input.choose(2) : input.choose(3);
  return fuzz::run(input, [&] {
    if (layout.value_fields == 2) return parse(std::complex<double>{});
    input.choose_type(parse);
  });
}
