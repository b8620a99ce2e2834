// Learns a table of choices from the moves of exploring runs.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "certes/core/tally.hpp"
#include "certes/search/learning/run_graph.hpp"

namespace certes::detail {

/// Keeps a table of the best choices, by value iteration on the runs that it has seen. A choice gives way only to a
/// better one, so the table lists only the states in which the hashed scheduler has been beaten.
class Learner {
 public:
  /// The cap allows for this many copies of the table.
  static constexpr std::uint64_t copies = 5;

  explicit Learner(std::uint64_t max_bytes) : graph_(max_bytes, copies * KeyTable::bytes_per_entry) {}

  [[nodiscard]] std::size_t size() const { return graph_.size(); }
  [[nodiscard]] const KeyTable& table() const { return table_; }

  void observe(const std::vector<Move>& moves, const Number& score, double unit) {
    graph_.add(moves, score, unit);
    scores_.add(score);
    lengths_.add(static_cast<double>(moves.size()));
    fresh_moves_ += static_cast<double>(moves.size());
  }

  /// A choice tried n times gets `optimism` / n deviations of the score as a bonus, which the states before it inherit,
  /// and an untried one counts as the best so far. That leads runs to parts of the model where the choices so far were
  /// too poor to show their worth. The work is in proportion to the moves seen since the last call.
  void improve(double optimism, bool cyclic) {
    const bool clueless = scores_.variance() == 0;
    Outlook outlook{.bonus = clueless ? 4 : optimism * std::sqrt(scores_.variance())};
    if (outlook.bonus > 0) graph_.add_untried();
    // Around a cycle, bonuses would add up for ever.
    if (outlook.bonus > 0 && cyclic) outlook.discount = 1 - 1 / std::clamp(moves_per_run(), 10.0, 20.0);
    const double passes = std::clamp(std::exchange(fresh_moves_, 0) / static_cast<double>(size() + 1) / 4, 1.0, 20.0);
    for (int pass = 1; pass <= passes; ++pass) sweep(outlook, false);
  }

  [[nodiscard]] double moves_per_run() const { return lengths_.mean(); }

  /// Iterates to the end. In a cycle that scores nothing any value is a fixed point, and a choice that stays there
  /// would look as good as one that leaves. Values that rise from below rule that out.
  void settle(bool cyclic) {
    if (cyclic) {
      for (Node& node : graph_.nodes) node.value = graph_.lowest - 1000 * span();
    }
    const double passes = std::clamp(2e8 / static_cast<double>(size() + 1), 50.0, 5000.0);
    for (int pass = 0; pass < passes && sweep({}, cyclic) > 1e-7 * span(); ++pass) {
    }
  }

 private:
  struct Outlook {
    double bonus = 0;
    double discount = 1;
  };
  using Node = RunGraph::Node;
  using Index = RunGraph::Index;
  static constexpr Index none = RunGraph::none;

  [[nodiscard]] double span() const { return graph_.highest > graph_.lowest ? graph_.highest - graph_.lowest : 1; }

  /// Later states go first. Gives the largest change.
  double sweep(const Outlook& outlook, bool rising) {
    double change = 0;
    for (std::size_t i = graph_.nodes.size(); i-- > 0;) {
      Node& node = graph_.nodes[i];
      const double value = best_value(node, outlook, rising ? node.value : -infinity);
      if (value > -infinity) change = std::max(change, std::abs(value - std::exchange(node.value, value)));
    }
    return change;
  }

  double best_value(Node& node, const Outlook& outlook, double least) {
    double value = std::max(least, node.chosen == none ? -infinity : worth(node.chosen, outlook));
    Index best = node.chosen;
    for (Index option = node.options; option != none; option = graph_.options[option].next) {
      const double other = option == node.chosen ? -infinity : worth(option, outlook);
      if (other <= value + 1e-10 * span()) continue;
      value = other;
      best = option;
    }
    // Until a run has shown the hashed choice, only one that scored something displaces it.
    if (best != node.chosen && (node.chosen != none || value > graph_.lowest)) {
      node.chosen = best;
      table_.set(node.key, static_cast<Index>(graph_.options[best].choice));
    }
    return value;
  }

  /// An undecided run counts as worse than any other.
  [[nodiscard]] double worth(Index index, const Outlook& outlook) const {
    const RunGraph::Option& option = graph_.options[index];
    if (option.runs == 0) return outlook.bonus > 0 ? graph_.highest + outlook.bonus : -infinity;
    double total = outlook.bonus + option.scored + option.undecided * (graph_.lowest - span());
    for (Index i = option.edges; i != none; i = graph_.edges[i].next) {
      total += outlook.discount * graph_.edges[i].runs * graph_.nodes[graph_.edges[i].target].value;
    }
    return total / option.runs;
  }

  RunGraph graph_;
  KeyTable table_;
  Moments scores_;
  Moments lengths_;         // of runs, in moves
  double fresh_moves_ = 0;  // since the last pass
};

}  // namespace certes::detail
