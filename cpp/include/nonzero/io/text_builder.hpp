// Making text in parallel, one block at a time.
#pragma once

#include <charconv>
#include <cmath>
#include <span>
#include <string_view>
#include <vector>

#include "nonzero/core/parallel.hpp"

namespace nonzero {

/// Text that grows at its end.
class TextBuilder {
 public:
  /// No number takes more characters.
  static constexpr size_t longest_number = 32;

  [[nodiscard]] std::span<const char> text() const { return buffer_.view().first(size_); }

  NONZERO_INLINE void put(char c) {
    *room(1) = c;
    ++size_;
  }

  NONZERO_INLINE void put(std::string_view text) {
    size_ += text.copy(room(text.size()), text.size());
  }

  /// A double gets that many significant digits, at most 17; with 0, the fewest that read back
  /// exactly.
  template <Scalar T>
  NONZERO_INLINE void put_number(T value, [[maybe_unused]] int precision = 0) {
    char* at = room(longest_number);
    char* end = at + longest_number;
    if constexpr (Real<T>) {
      if (std::isnan(value)) return put("nan");
      // Whole numbers are common, and far quicker to print as such.
      if (precision == 0 && std::abs(value) < 1e15 && value != 0 &&
          static_cast<T>(static_cast<std::int64_t>(value)) == value) {
        end = std::to_chars(at, end, static_cast<std::int64_t>(value)).ptr;
      } else if (precision == 0) {
        end = std::to_chars(at, end, value).ptr;
      } else {
        end = std::to_chars(at, end, value, std::chars_format::general, precision).ptr;
      }
    } else {
      end = std::to_chars(at, end, value).ptr;
    }
    size_ += static_cast<size_t>(end - at);
  }

 private:
  NONZERO_INLINE char* room(size_t bytes) {
    if (buffer_.size() - size_ < bytes) [[unlikely]] {
      grow(bytes);
    }
    return buffer_.data() + size_;
  }

  NONZERO_NOINLINE void grow(size_t bytes) {
    Buffer<char> larger(std::max<size_t>(2 * (size_ + bytes), size_t{1} << 17U));
    std::copy_n(buffer_.data(), size_, larger.data());
    buffer_ = std::move(larger);
  }

  Buffer<char> buffer_;
  size_t size_ = 0;
};

/// The work of printing one entry, for a Partition.
inline constexpr size_t work_to_print = 64;

/// Calls write(items, builder) for each chunk, and joins the texts at the front of `room`. Returns
/// their length; if that is more than the room, nothing was stored.
inline size_t build_text(const Partition& parts, std::span<char> room,
                         FunctionRef<void(Range, TextBuilder&)> write) {
  std::vector<TextBuilder> texts(parts.chunks());
  const auto starts = count_chunks(parts, [&](Chunk part) {
    TextBuilder builder;
    write(part, builder);
    return (texts[part.number] = std::move(builder)).text().size();
  });
  if (starts.back() <= room.size()) {
    parts.for_each([&](Chunk part) {
      std::ranges::copy(texts[part.number].text(), room.data() + starts[part.number]);
    });
  }
  return starts.back();
}

}  // namespace nonzero
