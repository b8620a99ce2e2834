// One tree of HOO-MB. The searcher calls `grow` for a point, and then `update` with its batch.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "certes/core/domains/point.hpp"
#include "certes/core/tally.hpp"
#include "certes/search/hoo/hoo_scale.hpp"

namespace certes::detail {

/// One tree of HOO-MB over the unit cube (Musavi et al., Algorithm 1). A cell at depth h is halved along coordinate
/// h mod d, which is always a longest side, and is sampled at its centre.
class HooTree {
 public:
  struct Settings {
    Eigen::Index dimensions;
    double batch;
    std::optional<double> sigma;  ///< with `nu`, taken from the outcomes if left out
    std::optional<double> nu;
    double rho;
  };

  HooTree(const Settings& settings, std::size_t nodes);

  /// Descends by the larger bound to a cell that has no node yet, and adds one. Gives its centre.
  const Point& grow();

  /// Takes the batch from the cell that `grow` gave.
  void update(const Moments& scores);

  /// The centre of the deepest sampled cell with the largest bound, and its mean.
  [[nodiscard]] std::pair<Point, double> proposal() const;

 private:
  static constexpr std::uint32_t none = 0;  // the root is nobody's child
  static constexpr Eigen::Index most_halvings = 40;
  static constexpr double refresh_growth = 1.1;

  /// Totals are over the node's subtree, in batches.
  struct Node {
    double sum = 0;
    double bound = infinity;
    float undecided = 0;
    std::uint32_t batches = 0;
    std::array<std::uint32_t, 2> children{none, none};
    std::uint32_t depth = 0;

    [[nodiscard]] double decided() const { return batches - static_cast<double>(undecided); }
  };

  void locate(const std::vector<std::uint32_t>& path, Point& centre) const;

  /// Takes from the outcomes what the settings leave out. With ν, that includes a floor under each batch's mean.
  void rescale();

  [[nodiscard]] double bound(const Node& parent, std::size_t side) const {
    return parent.children[side] == none ? infinity : nodes_[parent.children[side]].bound;
  }

  /// An undecided run scores the lowest value seen.
  [[nodiscard]] double mean(const Node& node) const {
    return (node.undecided > 0 && lowest_ < infinity ? node.sum + node.undecided * lowest_ : node.sum) / node.batches;
  }

  /// B = min(U, the larger B of the children), where U = mean + sqrt(2σ² ln m / (b t)) + νρʰ.
  void refresh(Node& node) const {
    const double own = mean(node) + radius_ / std::sqrt(node.batches) + nu_ * slack_[node.depth];
    node.bound = std::min(own, std::max(bound(node, 0), bound(node, 1)));
  }

  Settings settings_;
  std::vector<Node> nodes_;    // parents before children
  std::vector<double> slack_;  // ρʰ
  std::vector<std::uint32_t> path_;
  Point centre_;
  double lowest_ = infinity;
  std::vector<std::optional<HooScale::Batch>> own_;  // each node's latest batch, if the scale must be found
  double floor_ = -infinity;
  double sigma_ = 0;
  double nu_ = 0;
  double radius_ = 0;
  double next_refresh_ = 0;
};

}  // namespace certes::detail
