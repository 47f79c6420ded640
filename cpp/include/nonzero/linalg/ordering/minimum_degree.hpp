// Approximate minimum degree (Amestoy, Davis and Duff), for a symmetric pattern or for the columns
// of any pattern (Davis, Gilbert, Larimore and Ng).
#pragma once

#include <vector>

#include "nonzero/graph/adjacency.hpp"

namespace nonzero::linalg {

using graph::Adjacency;
using graph::no_node;
using graph::Node;

namespace detail {

/// The graph that is left during an elimination, in no more memory than it took at the start. An
/// eliminated variable becomes an element, which stands for the clique among its neighbours.
class QuotientGraph {
 public:
  /// The nodes below `pivots` are to be eliminated. Those from there up to `variables` only count
  /// towards degrees. The rest are elements already, and then variables list only elements.
  QuotientGraph(const Adjacency& graph, Node pivots, Node variables)
      : pivots_(pivots),
        items_(graph.weights.size()),
        links_(static_cast<size_t>(pivots)),
        pool_(graph.ends() + graph.ends() / 4 + 2 * graph.weights.size() + 1),
        used_(graph.ends()) {
    std::copy_n(graph.neighbours.data(), used_, pool_.data());
    for (Node v = 0; v < variables; ++v) remaining_ += graph.weights[v];
    buckets_ = Buffer<Node>::filled(static_cast<size_t>(remaining_) + 1, no_node);
    hashed_ = Buffer<Node>::filled(std::bit_ceil(static_cast<size_t>(pivots)), no_node);
    const bool has_elements = variables < graph.size();
    // Downwards, so that the elements are sized before the variables add them up.
    for (Node v = graph.size(); v-- > 0;) {
      throw_if_cancelled_at(v);
      const bool lists_elements = has_elements && v < variables;
      std::int64_t degree = 0;
      for (const Node u : graph.around(v)) {
        degree += lists_elements ? items_[u].degree - graph.weights[v] : graph.weights[u];
      }
      items_[v] = {.mark = alive,
                   .start = static_cast<size_t>(graph.starts[v]),
                   .length = graph.degree(v),
                   .elements = lists_elements ? graph.degree(v) : 0,
                   .weight = v < variables ? graph.weights[v] : 0,
                   .degree = static_cast<Node>(std::min<std::int64_t>(degree, remaining_))};
    }
    for (Node v = 0; v < pivots; ++v) {
      links_[v].next_member = no_node;
      links_[v].last_member = v;
      enlist(v);
    }
  }

  std::vector<Node> eliminate_all() {
    std::vector<Node> order;
    order.reserve(static_cast<size_t>(pivots_));
    while (order.size() < static_cast<size_t>(pivots_)) {
      while (buckets_[least_] == no_node) ++least_;
      const Node pivot = buckets_[least_];
      delist(pivot);
      form_element(pivot);
      measure_elements(pivot);
      update_variables(pivot);
      merge_twins(pivot);
      finish_element(pivot);
      for (Node v = pivot; v != no_node; v = links_[v].next_member) order.push_back(v);
    }
    return order;
  }

 private:
  static constexpr std::int64_t absorbed = 0;
  static constexpr std::int64_t alive = 1;

  struct Item {
    /// Of an element, while the new one is measured: `stamp_` plus its weight outside that.
    std::int64_t mark;
    size_t start;  ///< of its list: elements first, and then variables
    Node length;
    Node elements;
    Node weight;  ///< 0 unless it is a variable; negated while it is in the new element
    Node degree;  ///< of an element: the weight of its variables
  };

  struct Links {
    Node next;      ///< in its bucket, by degree or by hash
    Node previous;  ///< or, while it is in the new element, its hash
    Node next_member;
    Node last_member;
  };

  std::span<Node> list_of(const Item& item) {
    return {pool_.data() + item.start, static_cast<size_t>(item.length)};
  }

  NONZERO_INLINE void enlist(Node v) {
    const Node degree = items_[v].degree;
    const Node next = std::exchange(buckets_[degree], v);
    links_[v].next = next;
    links_[v].previous = no_node;
    if (next != no_node) links_[next].previous = v;
    least_ = std::min(least_, degree);
  }

  NONZERO_INLINE void delist(Node v) {
    const Node next = links_[v].next;
    const Node previous = links_[v].previous;
    if (next != no_node) links_[next].previous = previous;
    (previous == no_node ? buckets_[items_[v].degree] : links_[previous].next) = next;
  }

  /// From now on v is eliminated along with `leader`.
  void join(Node leader, Node v) {
    links_[links_[leader].last_member].next_member = v;
    links_[leader].last_member = links_[v].last_member;
    items_[v].weight = 0;
    items_[v].length = 0;
  }

  /// Closes the gaps between the lists. Each is found by a tag in place of its first entry.
  void compact() {
    for (Node v = 0; static_cast<size_t>(v) < items_.size(); ++v) {
      Item& item = items_[v];
      if (item.length > 0 && item.mark != absorbed) {
        item.start = static_cast<size_t>(std::exchange(pool_[item.start], ~v));
      }
    }
    size_t to = 0;
    for (size_t from = 0; from < used_; ++from) {
      if (pool_[from] >= 0) continue;
      Item& item = items_[~pool_[from]];
      pool_[from] = static_cast<Node>(std::exchange(item.start, to));
      std::memmove(&pool_[to], &pool_[from], sizeof(Node) * item.length);
      to += item.length;
      from += item.length - 1;
    }
    used_ = to;
  }

  /// Lists the variables that the pivot reaches, and absorbs the elements that led to them.
  void form_element(Node pivot) {
    if (pool_.size() - used_ < items_.size()) compact();
    Item& item = items_[pivot];
    remaining_ -= std::exchange(item.weight, 0);
    const std::span<const Node> own = list_of(item);
    // Without elements the new list is no longer than the old one.
    if (item.elements > 0) item.start = used_;
    Node* to = &pool_[item.start];
    Node total = 0;
    const auto include = [&](std::span<const Node> variables) NONZERO_INLINE_LAMBDA {
      for (const Node v : variables) {
        const Node weight = items_[v].weight;
        if (weight <= 0) continue;
        items_[v].weight = -weight;
        total += weight;
        *to++ = v;
        if (v < pivots_) delist(v);
      }
    };
    for (const Node e : own.first(item.elements)) {
      if (std::exchange(items_[e].mark, absorbed) != absorbed) include(list_of(items_[e]));
    }
    include(own.subspan(item.elements));
    item.length = static_cast<Node>(to - &pool_[item.start]);
    item.degree = total;
    if (item.elements > 0) used_ += item.length;
  }

  void measure_elements(Node pivot) {
    stamp_ += static_cast<std::int64_t>(buckets_.size());
    const std::int64_t stamp = stamp_;
    for (const Node v : list_of(items_[pivot])) {
      const Item item = items_[v];
      for (const Node e : list_of(item).first(item.elements)) {
        Item& element = items_[e];
        const std::int64_t before = element.mark >= stamp ? element.mark : stamp + element.degree;
        element.mark = element.mark == absorbed ? absorbed : before + item.weight;
      }
      pacer_.step(4 * static_cast<size_t>(item.length));
    }
  }

  /// Prunes the list of each variable in the new element, and bounds its degree outside that.
  void update_variables(Node pivot) {
    const std::int64_t stamp = stamp_;
    for (const Node v : list_of(items_[pivot])) {
      Item& item = items_[v];
      const std::span<Node> list = list_of(item);
      Node kept = 0;
      std::int64_t outside = 0;
      std::uint32_t hash = 0;
      const auto keep = [&](Node entry, std::int64_t weight) NONZERO_INLINE_LAMBDA {
        const bool counts = weight > 0;
        list[kept] = entry;
        kept += counts;
        outside += weight * counts;
        hash += static_cast<std::uint32_t>(entry) * counts;
      };
      for (const Node e : list.first(item.elements)) {
        const std::int64_t mark = items_[e].mark;
        if (mark == stamp) items_[e].mark = absorbed;
        keep(e, mark - stamp);
      }
      const Node elements = kept;
      for (const Node u : list.subspan(item.elements)) keep(u, items_[u].weight);

      if (kept == 0 && v < pivots_) {
        items_[pivot].degree += item.weight;
        remaining_ += item.weight;
        join(pivot, v);
        continue;
      }
      // There is room, since the pivot or an absorbed element has left the list.
      list[kept] = list[elements];
      list[elements] = pivot;
      item.length = kept + 1;
      item.elements = elements + 1;
      item.degree = static_cast<Node>(std::min<std::int64_t>(item.degree, outside));
      if (v >= pivots_) continue;
      const auto bucket = static_cast<Node>(hash & (hashed_.size() - 1));
      links_[v].previous = bucket;
      links_[v].next = std::exchange(hashed_[bucket], v);
    }
  }

  /// Variables with equal lists are eliminated together, so one stands for them all.
  void merge_twins(Node pivot) {
    stamp_ += static_cast<std::int64_t>(buckets_.size());
    for (const Node first : list_of(items_[pivot])) {
      if (first >= pivots_ || items_[first].weight == 0) continue;
      Node v = std::exchange(hashed_[links_[first].previous], no_node);
      for (; v != no_node && links_[v].next != no_node; v = links_[v].next) {
        Item& item = items_[v];
        const std::int64_t stamp = ++stamp_;
        for (const Node entry : list_of(item)) items_[entry].mark = stamp;
        const auto is_marked = [&](Node entry) { return items_[entry].mark == stamp; };
        for (Node* link = &links_[v].next; *link != no_node;) {
          const Node u = *link;
          pacer_.step(4);
          if (items_[u].length != item.length ||
              !std::ranges::all_of(list_of(items_[u]), is_marked)) {
            link = &links_[u].next;
            continue;
          }
          item.weight += items_[u].weight;
          *link = links_[u].next;
          join(v, u);
        }
      }
    }
  }

  void finish_element(Node pivot) {
    Item& element = items_[pivot];
    const std::span<Node> list = list_of(element);
    element.length = 0;
    for (const Node v : list) {
      Item& item = items_[v];
      if (item.weight == 0) continue;
      item.weight = -item.weight;
      list[element.length++] = v;
      if (v >= pivots_) continue;
      item.degree =
          element.degree + std::min(item.degree, remaining_ - element.degree) - item.weight;
      enlist(v);
    }
  }

  Node pivots_;
  Buffer<Item> items_;
  Buffer<Links> links_;
  Buffer<Node> pool_;
  size_t used_;
  Buffer<Node> buckets_;  // the first variable of each degree
  Buffer<Node> hashed_;   // the same for each hash
  Node least_ = 0;        // no variable has a smaller degree
  Node remaining_ = 0;    // the weight of the variables
  std::int64_t stamp_ = alive + 1;
  graph::Pacer pacer_;
};

}  // namespace detail

/// An order of the first `pivots` nodes that causes little fill. Any others are eliminated later.
NONZERO_NOINLINE inline std::vector<Node> minimum_degree(const Adjacency& graph, Node pivots) {
  return detail::QuotientGraph(graph, pivots, graph.size()).eliminate_all();
}

/// The same for A^T A, which is never formed. The first nodes are the columns, and the rest the
/// rows.
inline std::vector<Node> column_minimum_degree(const Adjacency& bipartite, Node columns) {
  return detail::QuotientGraph(bipartite, columns, columns).eliminate_all();
}

}  // namespace nonzero::linalg
