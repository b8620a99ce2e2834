// Joins the searcher of `AutoSearch` to its plans.
#pragma once

#include <memory>
#include <type_traits>

#include "certes/search/auto/auto_searcher.hpp"
#include "certes/search/auto/box_plan.hpp"
#include "certes/search/learning/scheduler_plan.hpp"
#include "certes/search/planned_search.hpp"

namespace certes::detail {

template <class Domain>
using PlanFor = std::conditional_t<std::same_as<Domain, Box>, BoxPlan<Point>, SchedulerPlan<Schedulers>>;

template <OneOf<Box, Schedulers> Domain>
struct AutoSearcher<Domain>::Planned : PlannedSearch<PlanFor<Domain>> {
  using PlannedSearch<PlanFor<Domain>>::PlannedSearch;
};

template <OneOf<Box, Schedulers> Domain>
AutoSearcher<Domain>::AutoSearcher(const Domain& domain, const SearchSetup& setup,
                                   [[maybe_unused]] const LearningOptions& options) {
  if constexpr (std::same_as<Domain, Box>) {
    search_ = std::make_unique<Planned>(domain, setup);
  } else {
    search_ = std::make_unique<Planned>(domain, setup, options.max_bytes, options.sampling);
  }
}

template <OneOf<Box, Schedulers> Domain>
AutoSearcher<Domain>::AutoSearcher(AutoSearcher&& other) noexcept = default;

template <OneOf<Box, Schedulers> Domain>
AutoSearcher<Domain>::~AutoSearcher() = default;

template <OneOf<Box, Schedulers> Domain>
auto AutoSearcher<Domain>::ask() -> std::optional<Request<Input>> {
  return search_->ask();
}

template <OneOf<Box, Schedulers> Domain>
void AutoSearcher<Domain>::tell(const Request<Input>& request, const Moments& scores) {
  search_->tell(request, scores);
}

template <OneOf<Box, Schedulers> Domain>
void AutoSearcher<Domain>::tell(const Request<Input>& request, const Moments& scores, const Moments& robustness)
  requires std::same_as<Domain, Box>
{
  search_->tell(request, scores, robustness);
}

template <OneOf<Box, Schedulers> Domain>
void AutoSearcher<Domain>::certes_observe(const std::vector<Move>& moves, const Number& score, double unit)
  requires std::same_as<Domain, Schedulers>
{
  search_->certes_observe(moves, score, unit);
}

template <OneOf<Box, Schedulers> Domain>
void AutoSearcher<Domain>::finish_within(std::uint64_t simulations) {
  search_->finish_within(simulations);
}

template <OneOf<Box, Schedulers> Domain>
auto AutoSearcher<Domain>::best() const -> Input {
  return search_->best();
}

template <OneOf<Box, Schedulers> Domain>
std::vector<Point> AutoSearcher<Domain>::others() const
  requires std::same_as<Domain, Box>
{
  return search_->others();
}

}  // namespace certes::detail
