// The lines of an svmlight file, parsed in parallel, one block of text at a time:
//   label[,label...] [qid:query] index:value ... [# comment]
#pragma once

#include <limits>
#include <vector>

#include "nonzero/io/runs.hpp"

namespace nonzero {

struct SampleLayout {
  Range indices;  ///< those allowed, as written
  bool multilabel;
  bool keep_digits;  ///< a whole number that a double would round counts as unfit
};

/// What a line says beside its entries. All doubles, for a host that has no other numbers.
struct Sample {
  double entries;
  double labels;
  double query;  ///< NaN for none
};

struct ParsedSamples : Parsed {
  std::vector<Sample> samples;
  std::vector<double> labels;
  size_t extent = 0;     ///< one more than the largest index
  size_t zero_line = 0;  ///< the first line that has index 0; 0 for none
};

namespace detail {

template <Scalar T>
class SampleParser : public LineRun {
 public:
  std::vector<Sample> samples;
  std::vector<double> labels;
  size_t extent = 0;
  size_t zero_line = 0;

  void parse(std::span<const char> text, const SampleLayout layout) {
    entries_ = Buffer<Entry>(text.size() / 4 + 1);
    for (TextCursor cursor(text, '#'); !cursor.done(); cursor.next_line()) {
      ++lines;
      if (!cursor.find_field()) continue;
      const size_t entries_before = entries;
      const size_t labels_before = labels.size();
      double query = std::numeric_limits<double>::quiet_NaN();
      if (!read_labels(cursor, layout.multilabel) || !read_query(cursor, query)) return;
      while (cursor.find_field()) {
        if (!read_entry(cursor, layout) || !fits) return;
      }
      samples.push_back({static_cast<double>(entries - entries_before),
                         static_cast<double>(labels.size() - labels_before), query});
    }
  }

  template <Index I>
  void store(const EntryRoom<I, T>& room) const {
    for (size_t k = 0; k < entries; ++k) {
      room.col[first_entry + k] = static_cast<I>(entries_[k].index);
      room.data[first_entry + k] = entries_[k].value;
    }
  }

 private:
  struct Entry {
    size_t index;
    T value;
  };

  bool read_labels(TextCursor& cursor, bool multilabel) {
    const TextCursor start = cursor;
    const bool unlabelled = start.field().find(':') != std::string_view::npos;
    if (unlabelled && multilabel) return true;
    if (!multilabel && (unlabelled || start.field().find(',') != std::string_view::npos)) {
      return reject(start.expected("one label") +
                    ". Pass multilabel: true if a line may have none or several");
    }
    do {
      if (!cursor.read_real(labels.emplace_back(), ',')) {
        return reject(start.expected("a number as the label"));
      }
    } while (cursor.skip(","));
    return true;
  }

  bool read_query(TextCursor& cursor, double& query) {
    cursor.find_field();
    const TextCursor start = cursor;
    if (!cursor.skip("qid:")) return true;
    WholeNumber id;
    if (!cursor.read_whole(id) || id.magnitude >> 53U != 0) {
      return reject(start.expected("a whole number below 2^53 after qid:"));
    }
    return hold_whole(id, query);
  }

  NONZERO_INLINE bool read_entry(TextCursor& cursor, const SampleLayout& layout) {
    const TextCursor start = cursor;
    WholeNumber index;
    T value{};
    if (!cursor.read_whole(index, ':') || index.negative || !cursor.skip(":") ||
        !cursor.read_value(layout.keep_digits, value, fits)) [[unlikely]] {
      return reject(start.expected("index:value"));
    }
    if (!layout.indices.contains(index.magnitude)) [[unlikely]] {
      return reject(start.expected(message("an index of at least ", layout.indices.begin,
                                           " and below ", layout.indices.end)) +
                    ". The options zeroBased and columns set these bounds");
    }
    if (index.magnitude == 0 && zero_line == 0) zero_line = lines;
    extent = std::max<size_t>(extent, index.magnitude + 1);
    if (entries == entries_.size()) fail_operand_changed();
    entries_[entries++] = {index.magnitude, value};
    return true;
  }

  Buffer<Entry> entries_;
};

}  // namespace detail

/// Parses whole lines, the first of which is number `first_line`. The indices, as written, go to
/// the front of `room.col`. Throws ParseError for the first bad line, and IndexOverflowError if I
/// is too narrow. Scratch memory follows the length of `text`.
template <Index I, Scalar T>
ParsedSamples parse_samples(std::span<const char> text, size_t first_line,
                            const SampleLayout& layout, const EntryRoom<I, T>& room) {
  require_length("col", room.col.size(), room.data.size());
  const Partition parts(text.size(), 1);
  std::vector<detail::SampleParser<T>> runs(parts.chunks());
  parts.for_each([&](Chunk part) {
    detail::SampleParser<T> run;
    run.parse(lines_starting_in(text, part), layout);
    runs[part.number] = std::move(run);
  });

  ParsedSamples total;
  for (auto& run : runs) {
    if (total.zero_line == 0 && run.zero_line != 0) {
      total.zero_line = first_line - 1 + total.lines + run.zero_line;
    }
    if (!run.add_to(total, first_line)) return total;
    total.extent = std::max(total.extent, run.extent);
    total.samples.insert(total.samples.end(), run.samples.begin(), run.samples.end());
    total.labels.insert(total.labels.end(), run.labels.begin(), run.labels.end());
  }
  require_fits<I>(total.extent);
  if (total.entries <= room.data.size()) {
    parts.for_each([&](Chunk part) { runs[part.number].store(room); });
  }
  return total;
}

/// Turns indices counted from 1 into indices counted from 0.
template <Index I>
void count_from_zero(std::span<I> indices) {
  parallel_for(indices.size(), 1, [indices](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) indices[k] = add(indices[k], I{-1});
  });
}

}  // namespace nonzero
