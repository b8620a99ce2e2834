// One replication of splitting: a population of clones that is thinned and refilled, level by level.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "certes/model/clone.hpp"
#include "certes/rare/genealogy.hpp"
#include "certes/rare/replication.hpp"
#include "certes/rare/scorer.hpp"

namespace certes::detail {

/// Replications of adaptive multilevel splitting (Cérou and Guyader), with ties as in Bréhier, Gazeau, Goudenège,
/// Lelièvre and Rousset: all that do not pass a level go, however many they are.
///
/// Each clone waits in the first state in which its score passed the level, so no path is stored. The next level is
/// about the lower quartile of those scores. The clones that are not above it run on until they are, or end. Each that
/// ends short of the event is replaced by a copy of another, and the weight of all shrinks by the share that ended. A
/// level depends on the past alone, so the weighted sum of the clones' chances is a martingale: there is no bias.
template <Model M, PropertyOf<M> P>
class Population {
 public:
  using Random = Rng;

  Population(BoundModel<M, P> run, const ReplicationSize& limits)
      : run_(std::move(run)),
        scorer_(run_.model, run_.property),
        size_(static_cast<Place>(limits.clones)),
        most_transitions_(limits.most_transitions) {}

  const Replication& operator()(Rng& rng) {
    result_ = {.witness = {.point = {}, .stream = {rng(), rng()}}};
    streams_ = StreamFamily(result_.witness.stream.seed, result_.witness.stream.key);
    weight_ = 1;
    born_ = 0;
    found();
    while (replace_the_dead(rng) && result_.transitions < most_transitions_) {
      const double level = next_level(rng);
      bool all_arrived = true;
      for (Place place = 0; place < size_; ++place) {
        if (scores_[place] > level) continue;
        climb(place, level);
        all_arrived = false;
      }
      if (all_arrived) break;
    }
    sum_up();
    return result_;
  }

 private:
  using Place = std::uint32_t;

  // The scores of those that have ended. No other is infinite.
  static constexpr double arrived = infinity;
  static constexpr double dead = -infinity;
  static constexpr double highest = std::numeric_limits<double>::max();

  struct Member {
    std::optional<Clone<M, P>> clone;  // an observer can be copied, but not assigned
    Genealogy::Id id = 0;
    Place founder = 0;
    bool first_run = true;
  };

  void found() {
    members_.resize(size_);
    scores_.resize(size_);
    genealogy_.clear();
    dead_.clear();
    for (Place place = 0; place < size_; ++place) {
      Member& member = members_[place];
      member.clone.emplace(run_, run_.model, Rng(streams_.at(born_)));
      member.id = genealogy_.add(Genealogy::nobody, {0, born_++});
      member.founder = place;
      member.first_run = true;
      scores_[place] = judge(place);
    }
  }

  double next_level(Rng& rng) const {
    std::array<double, 15> sample{};
    for (double& score : sample) score = scores_[rng.integer<Place>(0, size_ - 1)];
    std::ranges::nth_element(sample, sample.begin() + 3);
    return std::min(sample[3], highest);
  }

  void climb(Place place, double level) {
    Clone<M, P>& clone = *members_[place].clone;
    double score = scores_[place];
    while (score <= level && score != dead && result_.transitions < most_transitions_) {
      ++result_.transitions;
      clone.advance(run_.model);
      score = judge(place);
    }
    scores_[place] = score;
  }

  /// Gives the member's score. If it has ended, it is counted.
  double judge(Place place) {
    const Member& member = members_[place];
    if (member.clone->running()) return score_of(*member.clone);
    const YesNo outcome = member.clone->outcome();
    if (member.first_run) result_.first_yes += static_cast<std::uint64_t>(outcome.yes());
    if (member.first_run) result_.first_no += static_cast<std::uint64_t>(outcome.no());
    if (outcome.yes()) return arrived;
    if (outcome.undecided()) result_.undecided += weight_ / size_;
    genealogy_.bury(member.id);
    dead_.push_back(place);
    return dead;
  }

  double score_of(const Clone<M, P>& clone) try {
    const double score = scorer_(run_.model, clone.state(), clone.time());
    if (std::isnan(score)) throw std::domain_error("The score is NaN");
    return std::clamp(score, -highest, highest);
  } catch (...) {
    throw StepError(clone.steps(), current_message());
  }

  /// Replaces each dead clone by a copy of a living one. Returns false if all are dead.
  bool replace_the_dead(Rng& rng) {
    if (dead_.empty() || dead_.size() == size_) return dead_.empty();
    living_.resize(size_);
    Place count = 0;
    for (Place place = 0; place < size_; ++place) {
      living_[count] = place;
      count += static_cast<Place>(scores_[place] != dead);
    }
    for (const Place place : dead_) {
      const Place source = living_[rng.integer<Place>(0, count - 1)];
      const Member& parent = members_[source];
      Member& child = members_[place];
      child.clone.emplace(*parent.clone).draw_from(Rng(streams_.at(born_)));
      child.id = genealogy_.add(parent.id, {parent.clone->steps(), born_++});
      child.founder = parent.founder;
      child.first_run = false;
      scores_[place] = scores_[source];
    }
    dead_.clear();
    weight_ *= static_cast<double>(count) / size_;
    return true;
  }

  void sum_up() {
    std::vector<double> descendants(size_);
    double count = 0;
    for (Place place = 0; place < size_; ++place) {
      if (scores_[place] != arrived) continue;
      ++descendants[members_[place].founder];
      if (++count == 1) result_.witness.branches = genealogy_.line_of(members_[place].id);
    }
    result_.outcome = weight_ * (count / size_);
    result_.unfinished = weight_ * ((static_cast<double>(size_ - dead_.size()) - count) / size_);
    if (count == 0) return;
    result_.witness.stream.index = result_.witness.branches.front().index;
    for (const double each : descendants) result_.kinship += each * each / (count * count);
  }

  BoundModel<M, P> run_;
  Scorer<M, P> scorer_;
  Place size_;
  std::uint64_t most_transitions_;

  std::vector<Member> members_;
  std::vector<double> scores_;
  std::vector<Place> living_;
  std::vector<Place> dead_;
  Genealogy genealogy_;
  StreamFamily streams_{0, 0};  // one for each clone
  std::uint64_t born_ = 0;
  double weight_ = 1;
  Replication result_;
};

}  // namespace certes::detail
