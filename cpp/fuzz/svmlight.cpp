#include "nonzero/io/svmlight.hpp"

#include "support.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  using namespace nonzero;
  fuzz::Input input(data, size);
  const SampleLayout layout{
      {input.choose(2), size_t{2} << input.choose(50)}, input.flag(), input.flag()};
  const size_t length = input.choose(256);
  return fuzz::run(input, [&] {
    input.choose_type([&]<Scalar T>(T) {
      fuzz::Arrays<T> arrays(length);
      const auto parsed = parse_samples(input.text(), 1, layout, arrays.room());
      if (parsed.unfit_line != 0) return;
      double entries = 0;
      for (const Sample& sample : parsed.samples) entries += sample.entries;
      fuzz::require(entries == static_cast<double>(parsed.entries));
      fuzz::require(parsed.extent <= layout.indices.end);
      fuzz::require(layout.multilabel || parsed.labels.size() == parsed.samples.size());
    });
  });
}
