#include "nonzero/io/fixed_fields.hpp"

#include "support.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  using namespace nonzero;
  fuzz::Input input(data, size);
  const FieldFormat format{1 + input.choose(8), 1 + input.choose(30),
                           static_cast<std::int64_t>(input.choose(20)),
                           static_cast<std::int64_t>(input.choose(5)) - 2};
  const size_t wanted = input.choose(256);
  const size_t length = input.choose(256);
  const size_t previous = input.choose(2);
  const bool positions = input.flag();
  return fuzz::run(input, [&] {
    input.choose_type([&]<Scalar T>(T) {
      fuzz::Arrays<T> arrays(length);
      const auto text = input.text();
      const ParsedFields parsed =
          positions ? parse_positions(text, 1, format, wanted, 1000, previous, arrays.room().row)
                    : parse_fields(text, 1, format, wanted, previous == 1, arrays.room().data);
      fuzz::require(parsed.entries <= wanted && parsed.bytes <= text.size());
      for (const std::int32_t index : arrays.row) fuzz::require(load_index(index) < 1000);
    });
  });
}
