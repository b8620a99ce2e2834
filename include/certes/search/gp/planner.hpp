// Chooses the places of a `GpSearch` from the scores so far. Turns alternate between the expected improvement over the
// whole box, and a model of its own for one hill. Towards the end nearly all go to the highest hill.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "certes/search/gp/acquisition.hpp"
#include "certes/search/gp/terrain.hpp"

namespace certes::detail {

class Planner {
 public:
  /// Fits the models for one batch.
  void prepare(PlanningState state) {
    terrain_.update(std::move(state));
    hill_.reset();
    hill_chosen_ = false;
    batch_.clear();
  }

  [[nodiscard]] const Terrain& terrain() const { return terrain_; }

  /// For each place of this batch. While the noise is slight beside what there is to find, more places are worth more.
  [[nodiscard]] double runs() const {
    return state().scores == Scores::yes_no || closing() || 5 * terrain_.noise() > terrain_.spread() ? state().runs : 1;
  }

  /// The next place of the batch. None means that the widest gap between the runs should be filled.
  std::optional<Point> next(const SearchSpace& space, Rng& rng) {
    if (state().scores == Scores::yes_no && races_.take(0.3)) return terrain_.take_most_hopeful();
    std::optional<Point> place;
    if (hill_turns_.take(closing() ? 0.9 : 0.5)) {
      if (!std::exchange(hill_chosen_, true)) choose_hill(space, rng);
      if (hill_) place = on_hill(space, rng);
    }
    if (!place) place = in_whole_box(space, rng);
    if (place) batch_.push_back(*place);
    return place;
  }

  /// The place with the highest mean.
  [[nodiscard]] Point best(const SearchSpace& space, Rng& rng) {
    const std::size_t top = terrain_.highest();
    const Surrogate model = terrain_.model_of_hill(top).value_or(terrain_.whole());
    if (terrain_.is_rough(model)) return terrain_.place(top);
    const Criterion mean{.clearance = 4, .caution = state().scores == Scores::yes_no ? 0.7 : 0.2};
    const Choices found = Acquisition(model, space, mean).search(in_region(model, top), rng);
    return found.empty() ? terrain_.place(top) : in_cube(model, found.front());
  }

 private:
  using Choices = std::vector<Acquisition::Candidate>;

  /// Gives one kind of choice its share of the turns.
  struct Turns {
    double due = 0;

    bool take(double share) {
      due += share;
      return due >= 1 && (due -= 1) >= 0;
    }
  };

  [[nodiscard]] const PlanningState& state() const { return terrain_.state(); }

  /// Whether it is time to stay on the highest hill. With a goal, that is once a lucky run there could reach it.
  [[nodiscard]] bool closing() const {
    if (state().goal) return state().may_repeat && *state().goal - terrain_.highest_level() < 2.5 * terrain_.noise();
    if (state().scores != Scores::exact) return state().spent > (state().left > 60 ? 0.75 : 0.6);
    return state().spent > 0.9 || state().left <= 2.0 * static_cast<double>(state().data.points.cols() + 2);
  }

  static Point in_cube(const Surrogate& model, const Acquisition::Candidate& candidate) {
    return model.region().to_cube(candidate.place.transpose()).transpose();
  }

  [[nodiscard]] Point in_region(const Surrogate& model, std::size_t row) const {
    return model.region().to_region(terrain_.place(row).transpose()).transpose();
  }

  std::optional<Point> in_whole_box(const SearchSpace& space, Rng& rng) {
    if (gaps_.take(terrain_.any_climbed() ? 0.2 : 0.05)) return std::nullopt;
    Surrogate& whole = terrain_.whole();
    whole.believe(batch_, runs());
    // A gain that is within the noise is the hill's business.
    const double to_beat = whole.highest_mean() + 0.01 + whole.regression().model().noise;
    const Point leader = terrain_.place(terrain_.highest());
    Choices found;
    if (state().data.size() > 6 * (leader.size() + 1) && lines_.take(terrain_.any_climbed() ? 0.5 : 0.2)) {
      // Inputs often act apart from each other. The model does not know that, so these turns are bolder than its own.
      found = Acquisition(whole, space, {to_beat + 2, false}).search_line(leader, next_axis_++ % leader.size(), rng);
    }
    if (found.empty()) found = Acquisition(whole, space, {to_beat, state().may_repeat}).search(leader, rng);
    if (found.empty()) return std::nullopt;
    return found.front().place;
  }

  std::optional<Point> on_hill(const SearchSpace& space, Rng& rng) {
    hill_->believe(batch_, runs());
    const Acquisition acquisition(*hill_, space, {hill_->highest_mean(), state().may_repeat});
    Choices found = acquisition.search(in_region(*hill_, top_), rng);
    if (found.empty()) return std::nullopt;
    if (!state().may_repeat || state().goal || terrain_.is_rough(*hill_)) return in_cube(*hill_, found.front());
    const Choices peaks = Acquisition(*hill_, space, {}).search(found.front().place, rng);
    found.resize(std::min<std::size_t>(found.size(), 25));
    if (!peaks.empty()) acquisition.rate(acquisition.around(peaks.front().place, 100, rng), found);
    return in_cube(*hill_, found[most_informative(*hill_, found, runs())]);
  }

  /// Takes the highest hill that still has something to give, or none.
  void choose_hill(const SearchSpace& space, Rng& rng) {
    if (state().data.size() < 3 * (space.dimensions() + 1)) return;
    const bool only_highest = closing() || state().scores == Scores::yes_no;
    const std::optional<std::size_t> top = only_highest ? terrain_.highest() : terrain_.next_top();
    if (!top) return;
    top_ = *top;
    hill_ = terrain_.model_of_hill(top_);
    if (only_highest || (hill_ && promises(*hill_, space, rng))) return;
    terrain_.mark_climbed(top_);
    hill_.reset();
  }

  /// Whether a hopeful guess at the hill's top is far enough above its best so far to matter: beside what it lags by,
  /// beside the spread of all the scores, and beside the noise.
  [[nodiscard]] bool promises(const Surrogate& hill, const SearchSpace& space, Rng& rng) const {
    const double best = hill.highest_mean();
    const Choices found = Acquisition(hill, space, {best, state().may_repeat}).search(in_region(hill, top_), rng);
    if (found.empty()) return false;
    const double level = hill.score_of(best);
    const double gain = hill.score_of(found.front().prediction.mean + found.front().prediction.uncertainty) - level;
    const double lag = state().goal.value_or(terrain_.highest_level()) - level;
    return gain > std::max({0.05 * lag, 0.003 * terrain_.spread(), 0.5 * terrain_.noise()});
  }

  Terrain terrain_;
  std::vector<Point> batch_;
  std::optional<Surrogate> hill_;
  std::size_t top_ = 0;
  bool hill_chosen_ = false;
  Turns races_;       // for yes or no: more runs at a place that has been tried
  Turns hill_turns_;  // the rest are for the whole box, and of those:
  Turns gaps_;        // filling the widest gap
  Turns lines_;       // changing one coordinate of the best place
  Eigen::Index next_axis_ = 0;
};

}  // namespace certes::detail
