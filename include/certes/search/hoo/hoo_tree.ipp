// The steps of one tree of HOO-MB.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "certes/search/hoo/hoo_tree.hpp"

namespace certes::detail {

CERTES_DEFINE HooTree::HooTree(const Settings& settings, std::size_t nodes) : settings_(settings), slack_{1} {
  nodes_.reserve(nodes);
  nodes_.emplace_back();
}

CERTES_DEFINE const Point& HooTree::grow() {
  path_.assign(1, 0);
  // A cell too small to halve is sampled again instead.
  for (bool added = false; !added && std::ssize(path_) <= most_halvings * settings_.dimensions;) {
    Node& parent = nodes_[path_.back()];
    std::uint32_t& child = parent.children[static_cast<std::size_t>(bound(parent, 1) > bound(parent, 0))];
    added = child == none;
    if (added) child = static_cast<std::uint32_t>(nodes_.size());
    path_.push_back(child);
    if (added) nodes_.push_back({.depth = parent.depth + 1});
  }
  if (slack_.size() < path_.size()) slack_.push_back(slack_.back() * settings_.rho);
  locate(path_, centre_);
  return centre_;
}

CERTES_DEFINE void HooTree::update(const Moments& scores) {
  lowest_ = std::min(lowest_, scores.lowest());
  if (!(settings_.sigma && settings_.nu)) {
    own_.resize(nodes_.size());
    if (scores.decided() > 0) own_[path_.back()] = {scores.mean(), std::sqrt(scores.variance())};
  }
  const double sum = (1 - scores.undecided_share()) * std::max(scores.mean(), floor_);
  const auto undecided = static_cast<float>(scores.undecided_share());
  for (std::size_t depth = path_.size(); depth-- > 0;) {
    Node& node = nodes_[path_[depth]];
    node.sum += sum;
    node.undecided += undecided;
    ++node.batches;
    refresh(node);
  }
  // The paper refreshes every bound after every batch, which is quadratic. Doing so when ln m has grown by a fixed
  // step is linear in all.
  if (const double batches = nodes_[0].batches; batches >= next_refresh_) {
    next_refresh_ = batches * refresh_growth;
    rescale();
    radius_ = sigma_ * std::sqrt(2 * std::log(batches) / settings_.batch);
    for (std::size_t i = nodes_.size(); i-- > 0;) refresh(nodes_[i]);
  }
}

CERTES_DEFINE std::pair<Point, double> HooTree::proposal() const {
  const auto merit = [](const Node& node) { return std::pair(node.batches == 0 ? 0 : node.depth, node.bound); };
  const auto best = std::ranges::max_element(nodes_, {}, merit);
  std::vector<std::uint32_t> path{static_cast<std::uint32_t>(best - nodes_.begin())};
  for (std::uint32_t index = path.back(); index-- > 0;) {
    if (nodes_[index].children[0] == path.back() || nodes_[index].children[1] == path.back()) path.push_back(index);
  }
  std::ranges::reverse(path);
  Point centre;
  locate(path, centre);
  return {centre, best->batches == 0 ? -infinity : mean(*best)};
}

CERTES_DEFINE void HooTree::locate(const std::vector<std::uint32_t>& path, Point& centre) const {
  centre.setConstant(settings_.dimensions, 0.5);
  double step = 0.25;
  Eigen::Index axis = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    centre[axis] += (2 * static_cast<int>(nodes_[path[i - 1]].children[1] == path[i]) - 1) * step;
    if (++axis == settings_.dimensions) {
      axis = 0;
      step /= 2;
    }
  }
}

CERTES_DEFINE void HooTree::rescale() {
  std::vector<HooScale::Batch> batches;
  for (const auto& own : own_) {
    if (own) batches.push_back(*own);
  }
  const HooScale scale = HooScale::of(std::move(batches));
  sigma_ = settings_.sigma.value_or(scale.sigma);
  nu_ = settings_.nu.value_or(scale.nu);
  if (settings_.nu) return;
  floor_ = scale.floor;
  for (std::size_t i = nodes_.size(); i-- > 0;) {
    Node& node = nodes_[i];
    double decided = node.decided();
    node.sum = 0;
    for (const std::uint32_t child : node.children) {
      if (child == none) continue;
      node.sum += nodes_[child].sum;
      decided -= nodes_[child].decided();
    }
    if (own_[i]) node.sum += decided * std::max(own_[i]->first, floor_);
  }
}

}  // namespace certes::detail
