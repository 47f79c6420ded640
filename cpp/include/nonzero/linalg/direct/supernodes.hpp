// The pattern of the factors, as runs of columns that share their rows and so are dense. It is the
// one analysis behind Cholesky, LDL^H and LU, for which it is that of A + A^T.
#pragma once

#include "nonzero/linalg/ordering/choose.hpp"

namespace nonzero::linalg {

/// The nodes are in a postorder of their tree, with the costliest child of each first.
class Supernodes {
 public:
  struct Supernode {
    Node first;   ///< column
    Node width;   ///< columns
    Node below;   ///< rows under its own columns
    Node parent;  ///< no_node for a root
    size_t rows;  ///< where those start in the list of all rows
  };

  explicit Supernodes(const Elimination& elimination) {
    const std::vector<Node> owners = arrange(elimination, amalgamate(elimination));
    list_rows(elimination, owners);
  }

  [[nodiscard]] const std::vector<Supernode>& nodes() const { return nodes_; }

  /// The unknown of each column.
  [[nodiscard]] const Permutation& order() const { return order_; }

  /// The rows under a node's own columns, ascending.
  [[nodiscard]] std::span<const Node> rows(const Supernode& node) const {
    return rows_.view().subspan(node.rows, node.below);
  }

  /// Where each of those stands in the parent, whose own columns come first.
  [[nodiscard]] std::span<const Node> places(const Supernode& node) const {
    return places_.view().subspan(node.rows, node.below);
  }

  /// The time that a node takes, in multiplications.
  static double work_of(const Supernode& node) {
    const double height = node.width + node.below;
    return products_in_front(height, node.width) + 16 * height * height + 4000;
  }

  [[nodiscard]] size_t bytes() const {
    return nodes_.size() * sizeof(Supernode) + (2 * rows_.size() + order_.size()) * sizeof(Node);
  }

 private:
  /// By position in the tree. A run is known by its last column, which is its own `top`.
  struct Runs {
    std::vector<Node> tops;
    std::vector<Node> widths;
  };

  /// A run joins its parent's if that stores few zeros, since small dense blocks are slow.
  static Runs amalgamate(const Elimination& elimination) {
    const auto& [groups, tree] = elimination;
    const Node n = groups.graph.size();
    Runs runs{identity_permutation(tree.order.size()), std::vector<Node>(tree.order.size())};
    for (Node j = 0; j < n; ++j) runs.widths[j] = groups.graph.weights[tree.order[j]];
    std::vector<Node> below(tree.order.size());
    for (Node j = 0; j < n; ++j) below[j] = tree.heights[j] - runs.widths[j];
    std::vector<float> zeros(tree.order.size());
    std::vector<Node> last_child(tree.order.size(), no_node);
    std::vector<Node> earlier(tree.order.size());
    for (Node j = 0; j < n; ++j) {
      throw_if_cancelled_at(j);
      const auto absorb = [&](Node child) {
        const double width = runs.widths[j] + runs.widths[child];
        const double added =
            static_cast<double>(runs.widths[child]) * (runs.widths[j] + below[j] - below[child]);
        const double all = added + zeros[j] + zeros[child];
        if (added > 0 && all > 32 + 0.05 * width * (width / 2 + below[j])) return;
        runs.tops[child] = j;
        runs.widths[j] += runs.widths[child];
        zeros[j] = static_cast<float>(all);
      };
      // The tallest child goes first, since it adds the fewest zeros.
      Node tallest = last_child[j];
      for (Node c = last_child[j]; c != no_node; c = earlier[c]) {
        if (below[c] > below[tallest]) tallest = c;
      }
      if (tallest != no_node) absorb(tallest);
      for (Node c = last_child[j]; c != no_node; c = earlier[c]) {
        if (c != tallest) absorb(c);
      }
      if (tree.parents[j] != no_node) earlier[j] = std::exchange(last_child[tree.parents[j]], j);
    }
    for (Node j = n; j-- > 0;) runs.tops[j] = runs.tops[runs.tops[j]];
    return runs;
  }

  /// Fills nodes_ and order_, and returns the node of each position in the tree.
  std::vector<Node> arrange(const Elimination& elimination, const Runs& runs) {
    const auto& [groups, tree] = elimination;
    std::vector<Node> owners(tree.order.size());
    std::vector<Supernode> found;
    for (Node j = 0; j < groups.graph.size(); ++j) {
      if (runs.tops[j] != j) continue;
      owners[j] = static_cast<Node>(found.size());
      const Node below = tree.heights[j] - groups.graph.weights[tree.order[j]];
      found.push_back({0, runs.widths[j], below, tree.parents[j], 0});
    }
    std::vector<Node> parents(found.size());
    std::vector<double> work(found.size());
    std::vector<Node> costliest(found.size(), no_node);
    for (Node s = 0; static_cast<size_t>(s) < found.size(); ++s) {
      work[s] += work_of(found[s]);
      const Node p = found[s].parent == no_node ? no_node : owners[runs.tops[found[s].parent]];
      parents[s] = p;
      if (p == no_node) continue;
      work[p] += work[s];
      if (costliest[p] == no_node || work[s] > work[costliest[p]]) costliest[p] = s;
    }
    const std::vector<Node> moved = detail::postorder_places(parents, costliest);
    nodes_.resize(found.size());
    for (size_t s = 0; s < found.size(); ++s) {
      found[s].parent = parents[s] == no_node ? no_node : moved[parents[s]];
      nodes_[moved[s]] = found[s];
    }
    std::vector<Node> next;
    for (Supernode last{}; Supernode & node : nodes_) {
      next.push_back(node.first = last.first + last.width);
      node.rows = last.rows + static_cast<size_t>(last.below);
      last = node;
    }
    order_.resize(groups.members.size());
    // A top comes after the rest of its run, so it is the last to be renumbered.
    for (Node j = 0; j < groups.graph.size(); ++j) {
      owners[j] = moved[owners[runs.tops[j]]];
      for (const Node v : groups.members_of(tree.order[j])) order_[next[owners[j]]++] = v;
    }
    return owners;
  }

  /// Row i belongs to every node on the way up from an entry of that row to the node of column i.
  /// Taking the rows in turn leaves each list sorted.
  void list_rows(const Elimination& elimination, const std::vector<Node>& owners) {
    const auto& [groups, tree] = elimination;
    const size_t total = nodes_.empty() ? 0 : nodes_.back().rows + nodes_.back().below;
    rows_ = Buffer<Node>(total);
    places_ = Buffer<Node>(total);
    std::vector<Node> group_of(order_.size());
    std::vector<Node> owner_of(tree.order.size());
    for (Node g = 0; g < groups.graph.size(); ++g) {
      group_of[groups.members_of(g)[0]] = g;
      owner_of[g] = owners[tree.places[g]];
    }
    struct Progress {
      Node last_row = no_node;
      Node count = 0;
    };
    std::vector<Progress> progress(nodes_.size());
    graph::Pacer pacer;
    for (Node i = 0, weight = 0; static_cast<size_t>(i) < order_.size(); i += weight) {
      const Node group = group_of[order_[i]];
      const Node owner = owner_of[group];
      weight = groups.graph.weights[group];
      for (const Node u : groups.graph.around(group)) {
        for (Node s = owner_of[u]; s < owner && progress[s].last_row != i; s = nodes_[s].parent) {
          const Node p = nodes_[s].parent;
          const Node place = p == owner ? i - nodes_[p].first
                                        : nodes_[p].width + progress[p].count -
                                              (progress[p].last_row == i ? weight : 0);
          const size_t at = nodes_[s].rows + progress[s].count;
          for (Node k = 0; k < weight; ++k) {
            rows_[at + k] = i + k;
            places_[at + k] = place + k;
          }
          progress[s] = {i, progress[s].count + weight};
          pacer.step(8);
        }
      }
    }
  }

  std::vector<Supernode> nodes_;
  Permutation order_;
  Buffer<Node> rows_;
  Buffer<Node> places_;
};

}  // namespace nonzero::linalg
