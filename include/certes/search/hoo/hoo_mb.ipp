// HOO-MB's searcher, and the checks of its options.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "certes/search/hoo/hoo_mb.hpp"

namespace certes {

namespace detail {

CERTES_DEFINE std::optional<Request<Point>> HooSearch::ask() {
  if (left_ >= race_ + batch_) {
    if (asked_ - told_ == trees_.size()) return std::nullopt;
    left_ -= batch_;
    const Point& centre = tree_of(asked_).grow();
    return Request<Point>{.input = box_.at(centre), .count = batch_, .key = asked_++};
  }
  const std::uint64_t runs = race_ / trees_.size();
  if (told_ < asked_ || finalists_ == trees_.size() || runs == 0 || runs > left_) return std::nullopt;
  left_ -= runs;
  if (finalists_ == 0) proposals_ = proposals();
  return Request<Point>{.input = proposals_[finalists_++].first, .count = runs, .key = asked_};
}

CERTES_DEFINE void HooSearch::tell(const Request<Point>& request, const Moments& scores) {
  if (told_ == asked_) {
    results_.emplace_back(request.input, scores);
  } else {
    tree_of(told_++).update(scores);
    if (heeds_measured_) measured_.add(request.input, scores);
  }
}

CERTES_DEFINE Point HooSearch::best() const {
  if (results_.empty()) {
    const std::vector<Proposal> all = proposals();
    return std::ranges::max_element(all, {}, &Proposal::second)->first;
  }
  double lowest = largest_outcome;
  for (const auto& [point, scores] : results_) lowest = std::min(lowest, scores.lowest());
  const auto merit = [&](const std::pair<Point, Moments>& result) {
    return std::pair(result.second.mean_with(lowest), -result.second.undecided_share());
  };
  return std::ranges::max_element(results_, {}, merit)->first;
}

CERTES_DEFINE auto HooSearch::proposals() const -> std::vector<Proposal> {
  std::vector<Proposal> all;
  for (const HooTree& tree : trees_) {
    const auto [centre, mean] = tree.proposal();
    all.emplace_back(box_.at(centre), mean);
  }
  Proposal& worst = *std::ranges::min_element(all, {}, &Proposal::second);
  // A race will catch a batch that was only lucky, so then a smaller lead will do.
  const double shown = race_ > 0 ? (measured_.mean() + measured_.lower_bound()) / 2 : measured_.lower_bound();
  if (measured_.input() && shown > worst.second) worst = {*measured_.input(), measured_.mean()};
  return all;
}

}  // namespace detail

CERTES_DEFINE detail::HooSearch HooMb::start(const Box& box, const SearchSetup& setup) const {
  constexpr std::uint64_t most_nodes = 100'000'000;
  detail::require_within("HooMb.batch", batch, 1, 1'000'000'000);
  detail::require_within("HooMb.trees", trees, 1, 256);
  if (nu) detail::require_between("HooMb.nu", *nu, 0, detail::infinity);
  detail::require_between("HooMb.rho_max", rho_max, 0, 1);
  if (sigma) detail::require_within("HooMb.sigma", *sigma, 0, detail::largest_outcome);
  // Every tree samples both halves of the box, in the nine tenths of the budget that go to the trees.
  detail::require_within("HooMb.budget, for this batch and number of trees,", budget, 2 * trees * batch * 10 / 9 + 2,
                         most_nodes * batch);

  const std::optional<double> noise = setup.yes_no ? sigma.value_or(0.5) : sigma;
  const std::optional<double> variation = setup.yes_no ? nu.value_or(1) : nu;
  std::vector<detail::HooTree> forest;
  for (std::uint64_t i = 0; i < trees; ++i) {
    const double rho = std::pow(rho_max, static_cast<double>(trees) / static_cast<double>(trees - i));
    forest.emplace_back(detail::HooTree::Settings{box.free_size(), static_cast<double>(batch), noise, variation, rho},
                        setup.budget / batch / trees + 3);
  }
  return {box, std::move(forest), batch, setup};
}

}  // namespace certes
