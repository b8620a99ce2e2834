// The states, choices and transitions that a learner has seen, with their counts.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "certes/core/domains/key_table.hpp"
#include "certes/core/episode.hpp"
#include "certes/core/outcome.hpp"
#include "certes/random/generator.hpp"

namespace certes::detail {

/// A decision process as runs have shown it: how often each choice in each visited state led where, and what it scored.
class RunGraph {
 public:
  using Index = std::uint32_t;
  static constexpr Index none = KeyTable::none;

  struct Node {
    std::uint64_t key;
    double value;  ///< of what is still to be scored; at first, that of the run that found the state
    int choices;
    int listed = 0;        ///< every choice below this has an option
    Index options = none;  ///< the head of a list
    Index chosen = none;   ///< the option that the scheduler takes, once a run has shown it
  };

  struct Option {
    int choice;
    Index next;
    Index edges = none;  ///< runs that follow none of them ended
    double runs = 0;
    double undecided = 0;
    double scored = 0;  ///< on the way to the next node, or to the end
  };

  struct Edge {
    Index target;
    Index next;
    double runs = 0;
  };

  /// `per_node` is what the owner may add for each node.
  RunGraph(std::uint64_t max_bytes, std::uint64_t per_node) : room_(max_bytes), per_node_(per_node) {}

  [[nodiscard]] std::size_t size() const { return nodes.size() + options.size() + edges.size(); }

  /// Counts one run. `unit` is the score of one unit of reward. With no room left, a move counts as part of the last.
  void add(const std::vector<Move>& moves, const Number& score, double unit) {
    Index last = none;
    double before = 0;
    for (const Move& move : moves) {
      const double so_far = unit * move.earned;
      const Index node = node_for(move, score ? *score - so_far : lowest);
      const Index option = node == none ? none : option_for(node, move);
      if (option == none || (last != none && !link(last, node))) continue;
      if (last != none) count(last, so_far - before);
      if (score) {
        lowest = std::min(lowest, *score - so_far);
        highest = std::max(highest, *score - so_far);
      }
      last = option;
      before = so_far;
    }
    if (last == none) return;
    count(last, score ? *score - before : 0);
    if (!score) ++options[last].undecided;
  }

  /// Gives each node an option for a choice that no run has taken, if there is one.
  void add_untried() {
    for (Index owner = 0; owner < nodes.size(); ++owner) {
      for (Node& node = nodes[owner]; node.listed < node.choices; ++node.listed) {
        const Index option = option_for(owner, {.choice = node.listed, .explored = true});
        if (option == none || options[option].runs == 0) break;
      }
    }
  }

  std::vector<Node> nodes;  ///< in the order found
  std::vector<Option> options;
  std::vector<Edge> edges;
  double lowest = 0;  ///< of what a run still scored, after any move
  double highest = 0;

 private:
  /// The item under this key, added if it is new and there is room. A vector that grows holds three times its items.
  template <class Item>
  Index intern(std::vector<Item>& items, KeyTable& index, std::uint64_t key, const Item& fresh,
               std::uint64_t extra = 0) {
    const std::uint64_t bytes = 3 * sizeof(Item) + KeyTable::bytes_per_entry + extra;
    if (const Index known = index.find(key); known != none || bytes > room_) return known;
    room_ -= bytes;
    index.set(key, static_cast<Index>(items.size()));
    items.push_back(fresh);
    return static_cast<Index>(items.size() - 1);
  }

  /// The same for an item in the list that starts at `head`.
  template <class Item>
  Index intern_in(Index& head, std::vector<Item>& items, KeyTable& index, Index owner, Index name, const Item& fresh) {
    const std::size_t known = items.size();
    const Index item = intern(items, index, mix(std::uint64_t{owner} << 32U | name), fresh);
    if (items.size() > known) head = item;
    return item;
  }

  Index node_for(const Move& move, double value) {
    return intern(nodes, node_index_, move.key, {move.key, value, move.choices}, per_node_);
  }

  Index option_for(Index owner, const Move& move) {
    Node& node = nodes[owner];
    if (node.chosen != none && options[node.chosen].choice == move.choice) return node.chosen;
    const Index option = intern_in(node.options, options, option_index_, owner, static_cast<Index>(move.choice),
                                   {move.choice, node.options});
    if (node.chosen == none && !move.explored) node.chosen = option;
    return option;
  }

  bool link(Index owner, Index target) {
    Index& head = options[owner].edges;
    const bool first = head != none && edges[head].target == target;
    const Index edge = first ? head : intern_in(head, edges, edge_index_, owner, target, {target, head});
    if (edge != none) ++edges[edge].runs;
    return edge != none;
  }

  void count(Index option, double scored) {
    ++options[option].runs;
    options[option].scored += scored;
  }

  std::uint64_t room_;
  std::uint64_t per_node_;
  KeyTable node_index_;
  KeyTable option_index_;
  KeyTable edge_index_;
};

}  // namespace certes::detail
