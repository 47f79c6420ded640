// The factors that the multifrontal method leaves, and solving with them, in parallel over the
// tree.
#pragma once

#include "nonzero/linalg/direct/multifrontal.hpp"
#include "nonzero/linalg/direct/substitution.hpp"

namespace nonzero::linalg {

template <Field T>
class FrontalFactors final : public Factors<T> {
 public:
  /// Throws NotPositiveDefiniteError only if the symmetry is `definite`.
  FrontalFactors(std::shared_ptr<const FrontalPlan> plan, std::span<const T> values,
                 Symmetry symmetry, Pivoting pivoting)
      : plan_(std::move(plan)), symmetry_(symmetry), tasks_(plan_->tasks.size()) {
    Multifrontal<T> done(*plan_, values, symmetry, pivoting);
    fronts_ = std::move(done.fronts);
    number_pivots(done.tasks);
    list_rows(done.tasks);
  }

  void solve(T* x, size_t width, bool transposed) const override {
    // The kernels only transpose. With U = L^H, conjugating X at the right moments does the rest.
    const bool conjugates = Complex<T> && is_hermitian();
    if (conjugates && transposed) conjugate_rows(x, width);
    forward(x, width, transposed ? plan_->sides - 1 : lower_side);
    divide(x, width);
    if (conjugates) conjugate_rows(x, width);
    backward(x, width, transposed ? lower_side : plan_->sides - 1);
    if (conjugates && !transposed) conjugate_rows(x, width);
  }

  void solve_root(T* x, bool adjoint) const override {
    if (symmetry_ != Symmetry::definite) Factors<T>::solve_root(x, adjoint);
    if (!adjoint) forward(x, 1, lower_side);
    for (size_t k = 0; k < this->order(); ++k) x[k] /= std::sqrt(std::real(pivots_.diagonal[k]));
    if (!adjoint) return;
    conjugate_rows(x, 1);
    backward(x, 1, lower_side);
    conjugate_rows(x, 1);
  }

  [[nodiscard]] size_t spare_rows() const override { return borrowed_.size(); }
  [[nodiscard]] Pivots<T> pivots() const override { return pivots_; }

  void for_each_entry(Half half, typename Factors<T>::Visitor visit) const override {
    const size_t side = half == Half::lower ? lower_side : plan_->sides - 1;
    graph::Pacer pacer;
    for (size_t task = 0; task < tasks_.size(); ++task) {
      for (size_t s = plan_->tasks[task].nodes.begin; s < plan_->tasks[task].nodes.end; ++s) {
        const detail::FrontColumns<T> f = columns_of(task, s, side);
        for (size_t j = 0; j < f.width; ++j) {
          pacer.step(8 * f.height);
          for (size_t i = j + 1; i < f.height; ++i) {
            if (is_zero(f.cells(i, j))) continue;
            auto row = static_cast<size_t>(f.rows[i]);
            if (row >= this->order()) row = static_cast<size_t>(borrowed_[row - this->order()]);
            if (half == Half::lower) {
              visit(row, f.rows[j], f.cells(i, j));
            } else {
              visit(f.rows[j], row, conjugate_if(is_hermitian(), f.cells(i, j)));
            }
          }
        }
      }
    }
  }

  [[nodiscard]] typename Factors<T>::Pointer refactored(std::span<const T> values,
                                                        Pivoting pivoting) const override {
    return std::make_unique<FrontalFactors>(plan_, values, symmetry_, pivoting);
  }

  [[nodiscard]] size_t bytes() const override {
    size_t bytes = plan_->bytes() + fronts_.size() * sizeof(EliminatedFront<T>) +
                   this->order() * (sizeof(T) + 2 * sizeof(Node));
    for (const Task& task : tasks_) {
      for (const Buffer<T>& cells : task.storage) bytes += cells.size() * sizeof(T);
      bytes += (task.rows[0].size() + task.rows[1].size()) * sizeof(Node);
    }
    return bytes;
  }

  [[nodiscard]] const std::shared_ptr<const FrontalPlan>& plan() const { return plan_; }

 private:
  /// A task that touches a row of a task above it borrows a spare row in its place. So no two tasks
  /// write to one row, and sums do not depend on which finishes first.
  struct Task {
    std::vector<Buffer<T>> storage;
    std::array<Buffer<Node>, 2>
        rows;  // of each front in turn; one list if both sides have the same
    Range pivots;
    Range spare;
    std::vector<Node> lent;  // the spare rows that stand for its own
    size_t tallest = 0;
  };

  [[nodiscard]] bool is_hermitian() const { return symmetry_ <= Symmetry::hermitian; }

  [[nodiscard]] size_t height_of(size_t s) const {
    return static_cast<size_t>(fronts_[s].width + fronts_[s].delayed) +
           static_cast<size_t>(plan_->supernodes.nodes()[s].below);
  }

  [[nodiscard]] NONZERO_INLINE detail::FrontColumns<T> columns_of(size_t task, size_t s,
                                                                  size_t side) const {
    const size_t height = height_of(s);
    const auto width = static_cast<size_t>(fronts_[s].width);
    const std::array<Buffer<Node>, 2>& lists = tasks_[task].rows;
    return {Panel<T>::triangle(fronts_[s].cells + side * triangle_cells(height, width), height),
            lists[lists[side].size() == 0 ? 0 : side].data() + fronts_[s].names, height, width};
  }

  /// Fills `rows` and `cols` with positions in the plan, for now.
  void number_pivots(std::vector<EliminatedTask<T>>& done) {
    const size_t n = plan_->names[0].size();
    this->rows.reserve(n);
    this->cols.reserve(n);
    pivots_.diagonal.reserve(n);
    for (size_t task = 0; task < tasks_.size(); ++task) {
      throw_if_cancelled();
      const size_t first = this->order();
      for (size_t s = plan_->tasks[task].nodes.begin; s < plan_->tasks[task].nodes.end; ++s) {
        for (size_t k = fronts_[s].names; k < fronts_[s].names + fronts_[s].width; ++k) {
          this->rows.push_back(done[task].names[0][k]);
          this->cols.push_back(done[task].names[plan_->sides - 1][k]);
        }
      }
      for (const T pivot : std::exchange(done[task].diagonal, {}))
        pivots_.diagonal.push_back(pivot);
      for (const auto& [k, below] : done[task].pairs) {
        pivots_.pairs.push_back({first + k, below, conjugate_if(is_hermitian(), below)});
      }
      tasks_[task].pivots = {first, this->order()};
      tasks_[task].storage = std::move(done[task].storage);
    }
  }

  /// Gives each front the rows of X that it works on. Its `names` then says where those start.
  void list_rows(const std::vector<EliminatedTask<T>>& done) {
    const size_t lists =
        done.empty() || std::ranges::all_of(done,
                                            [](const auto& task) {
                                              return task.names[1].empty() ||
                                                     task.names[0] == task.names[1];
                                            })
            ? 1
            : 2;
    const std::array<Permutation, 2> places{inverse_of(this->rows),
                                            lists == 2 ? inverse_of(this->cols) : Permutation{}};
    std::vector<Node> stand_ins(this->order(), 0);
    graph::Pacer pacer;
    for (size_t number = 0; number < tasks_.size(); ++number) {
      Task& task = tasks_[number];
      const Range nodes = plan_->tasks[number].nodes;
      const auto first_spare = static_cast<Node>(this->order() + borrowed_.size());
      const auto row_for = [&](Node k) NONZERO_INLINE_LAMBDA {
        if (static_cast<size_t>(k) < task.pivots.end) return k;
        if (stand_ins[k] < first_spare) stand_ins[k] = lend(k);
        return stand_ins[k];
      };
      size_t count = 0;
      for (size_t s = nodes.begin; s < nodes.end; ++s) count += height_of(s);
      for (size_t side = 0; side < lists; ++side) task.rows[side] = Buffer<Node>(count);
      count = 0;
      for (size_t s = nodes.begin; s < nodes.end; count += height_of(s++)) {
        for (size_t side = 0; side < lists; ++side) {
          Node* to = &task.rows[side][count];
          const Node* summed = &done[number].names[side][fronts_[s].names];
          for (Node k = 0; k < fronts_[s].width + fronts_[s].delayed; ++k) {
            *to++ = row_for(places[side][summed[k]]);
          }
          for (const Node i : plan_->supernodes.rows(plan_->supernodes.nodes()[s])) {
            *to++ = row_for(places[side][i]);
          }
        }
        fronts_[s].names = count;
        task.tallest = std::max(task.tallest, height_of(s));
        pacer.step(4 * height_of(s));
      }
      task.spare = {static_cast<size_t>(first_spare), this->order() + borrowed_.size()};
    }
    this->rows = Submatrix::renamed(std::move(this->rows), plan_->names[0]);
    this->cols = Submatrix::renamed(std::move(this->cols), plan_->names[1]);
  }

  /// A new spare row that stands for row k.
  NONZERO_NOINLINE Node lend(Node k) {
    const size_t spare = this->order() + borrowed_.size();
    if (spare >= static_cast<size_t>(std::numeric_limits<Node>::max())) throw std::bad_alloc();
    borrowed_.push_back(k);
    std::ranges::partition_point(tasks_, [&](const Task& task) {
      return task.pivots.end <= static_cast<size_t>(k);
    })->lent.push_back(static_cast<Node>(spare));
    return static_cast<Node>(spare);
  }

  void forward(T* x, size_t width, size_t side) const {
    plan_->task_tree.run_upwards([&](size_t number) {
      const Task& task = tasks_[number];
      std::fill_n(x + task.spare.begin * width, task.spare.size() * width, T{});
      for (const Node spare : task.lent) {
        T* own = x + borrowed_[spare - this->order()] * width;
        for (size_t c = 0; c < width; ++c) own[c] += x[spare * width + c];
      }
      substitute<true>(number, x, width, side);
    });
  }

  void backward(T* x, size_t width, size_t side) const {
    plan_->task_tree.run_downwards([&](size_t number) {
      const Task& task = tasks_[number];
      for (size_t spare = task.spare.begin; spare < task.spare.end; ++spare) {
        const T* own = x + borrowed_[spare - this->order()] * width;
        for (size_t c = 0; c < width; ++c) x[spare * width + c] = own[c];
      }
      substitute<false>(number, x, width, side);
    });
  }

  template <bool Forwards>
  void substitute(size_t task, T* x, size_t width, size_t side) const {
    const Range nodes = plan_->tasks[task].nodes;
    Buffer<T> scratch(tasks_[task].tallest);
    const auto for_each_front = [&](const auto& visit) NONZERO_INLINE_LAMBDA {
      graph::Pacer pacer;
      for (size_t step = 0; step < nodes.size(); ++step) {
        const auto f = columns_of(task, Forwards ? nodes.begin + step : nodes.end - 1 - step, side);
        pacer.step(f.height * f.width * width / 4);
        visit(f);
      }
    };
    if (width > 1) {
      for_each_front([&](const detail::FrontColumns<T>& f) {
        Forwards ? detail::forward_block(f, x) : detail::backward_block(f, x);
      });
      return;
    }
    with_widest_simd([&, part = scratch.data()]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
      for_each_front([&](const detail::FrontColumns<T>& f) NONZERO_INLINE_LAMBDA {
        if constexpr (Forwards) {
          detail::forward_vector<Cpu>(f, x, part);
        } else {
          detail::backward_vector<Cpu>(f, x, part);
        }
      });
    });
  }

  /// X = D^-1 X.
  void divide(T* x, size_t width) const {
    parallel_for(tasks_.size(), this->order() * width / tasks_.size(), [&](Range chosen) {
      if (chosen.empty()) return;
      const size_t end = tasks_[chosen.end - 1].pivots.end;
      size_t k = tasks_[chosen.begin].pivots.begin;
      auto pair = std::ranges::lower_bound(pivots_.pairs, k, {}, &Pivots<T>::Pair::first);
      for (; k < end; k += 2, ++pair) {
        const size_t stop = pair == pivots_.pairs.end() ? end : std::min(end, pair->first);
        for (; width == 1 && k < stop; ++k) x[k] /= pivots_.diagonal[k];
        for (; k < stop; ++k) {
          detail::copy_scaled(x + k * width, x + k * width, 1.0 / pivots_.diagonal[k], width);
        }
        if (k == end) break;
        for (T* row = x + k * width; row < x + (k + 1) * width; ++row) {
          pivots_.divide(*pair, row[0], row[width]);
        }
      }
    });
  }

  void conjugate_rows(T* x, size_t width) const {
    if constexpr (Complex<T>) {
      for (T& value : std::span(x, this->order() * width)) value = conjugate(value);
    }
  }

  std::shared_ptr<const FrontalPlan> plan_;
  Symmetry symmetry_;
  std::vector<EliminatedFront<T>> fronts_;
  std::vector<Task> tasks_;
  Pivots<T> pivots_;
  std::vector<Node> borrowed_;  // the row that each spare row stands for
};

}  // namespace nonzero::linalg
