#include <algorithm>
#include <deque>
#include <map>
#include <numeric>
#include <optional>
#include <vector>

#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

using certes::HooMb;
using certes::Point;

namespace {

/// Algorithm 1 of the paper on [0, 1], written the slow and obvious way, for one tree.
class PlainHoo {
 public:
  explicit PlainHoo(const HooMb& options) : options_(options) {}

  /// Adds a node, given the mean score at its centre. `batches_in_log` is the m of ln m.
  template <class Score>
  double step(const Score& score, double batches_in_log) {
    log_ = std::log(batches_in_log);
    Cell cell{0, 0};
    while (cell.first == 0 || nodes_.contains(cell))
      cell = child(cell, static_cast<int>(bound(child(cell, 1)) > bound(child(cell, 0))));
    const double centre = std::ldexp(static_cast<double>(cell.second) + 0.5, -cell.first);
    for (; cell.first > 0; cell = {cell.first - 1, cell.second / 2}) nodes_[cell].push_back(score(centre));
    return centre;
  }

 private:
  using Cell = std::pair<int, long>;  // depth, and place from the left

  static Cell child(const Cell& cell, int side) { return {cell.first + 1, 2 * cell.second + side}; }

  double bound(const Cell& cell) const {
    if (!nodes_.contains(cell)) return support::infinity;
    const std::vector<double>& scores = nodes_.at(cell);
    const auto count = static_cast<double>(scores.size());
    const double own =
        std::accumulate(scores.begin(), scores.end(), 0.0) / count +
        std::sqrt(2 * std::pow(*options_.sigma, 2) * log_ / (static_cast<double>(options_.batch) * count)) +
        *options_.nu * std::pow(options_.rho_max, cell.first);
    return std::min(own, std::max(bound(child(cell, 0)), bound(child(cell, 1))));
  }

  HooMb options_;
  double log_ = 0;
  std::map<Cell, std::vector<double>> nodes_;
};

certes::Moments constant_scores(std::uint64_t count, double score) {
  certes::Moments scores;
  while (scores.count() < count) scores.add(score);
  return scores;
}

}  // namespace

TEST_CASE("search: a tree visits the cells that the paper's algorithm does") {
  const HooMb options{.budget = 10'000, .batch = 10, .trees = 1, .nu = 0.7, .rho_max = 0.55, .sigma = 0.3};
  const auto score = [](double x) { return std::sin(13 * x) * std::sin(27 * x) / 2 + 0.5; };
  auto search = options.start({{0, 1}}, {.budget = 4000, .stream = {}});
  PlainHoo plain(options);
  double refreshed_at = 1;
  int batches = 0;
  while (const auto request = search.ask()) {
    REQUIRE(request->input[0] == plain.step(score, refreshed_at));
    search.tell(*request, constant_scores(request->count, score(request->input[0])));
    if (++batches >= 1.1 * refreshed_at) refreshed_at = batches;
  }
  CHECK(batches == 400);
  CHECK(score(search.best()[0]) > 0.93);  // one of the two highest peaks
}

TEST_CASE("search: HooMb keeps a request outstanding for each tree and can be told to finish") {
  const certes::Box box{{-1, 1}, {0, 8}};
  auto search = HooMb{.budget = 1'000'000}.start(box, {.budget = 950'000, .stream = {}});
  CHECK(search.best() == box.centre());
  std::deque<certes::Request<Point>> outstanding;
  std::uint64_t after = 0;
  for (int told = 0;; ++told) {
    if (told == 500) search.finish_within(5000);
    while (const auto request = search.ask()) {
      outstanding.push_back(*request);
      if (told >= 500) after += request->count;
    }
    if (outstanding.empty()) break;
    if (told < 500) REQUIRE(outstanding.size() == 4);
    if (told % 50 == 0) REQUIRE(box.contains(search.best()));
    search.tell(outstanding.front(),
                constant_scores(outstanding.front().count, -std::abs(outstanding.front().input[0] - 0.3)));
    outstanding.pop_front();
  }
  CHECK((after > 4800 && after <= 5000));
  CHECK(std::abs(search.best()[0] - 0.3) < 0.05);
}

TEST_CASE("search: HooMb stays in the box when a greedy tree outgrows the precision of a double") {
  const support::MeasureAt slope = [](const Point& x, certes::Rng& /*rng*/) { return -std::abs(x[0] - 0.3); };
  const auto best = certes::maximize(
      slope, {{0, 1}}, HooMb{.budget = 20'000, .batch = 1, .trees = 1, .nu = 2, .rho_max = 0.5, .sigma = 0});
  CHECK(std::abs(best.point[0] - 0.3) < 1e-9);
}

TEST_CASE("search: HooMb takes the paper's values for yes or no, and any that are given for numbers") {
  const HooMb paper{.budget = 20'000, .nu = 1, .sigma = 0.5};
  const certes::Box box{{-1, 2}, {-1, 2}};
  const auto plain = certes::maximize(support::bump(), box, HooMb{.budget = 20'000});
  CHECK(support::same(plain, certes::maximize(support::bump(), box, paper)));
  const support::MeasureAt as_number = [bump = support::bump()](const Point& x, certes::Rng& rng) {
    return static_cast<double>(bump(x, rng).yes());
  };
  CHECK(certes::maximize(as_number, box, paper).point == plain.point);
}

TEST_CASE("search: HooMb refuses bad options by name") {
  const auto run = [](const HooMb& options) { return certes::maximize(support::flat(0.5), {{0, 1}}, options); };
  CHECK_REFUSED("HooMb.batch is 0; it must be from 1 to", run({.batch = 0}));
  CHECK_REFUSED("HooMb.trees is 0", run({.trees = 0}));
  CHECK_REFUSED("HooMb.nu is -1", run({.nu = -1}));
  CHECK_REFUSED("HooMb.rho_max is 1; it must be above 0 and below 1", run({.rho_max = 1}));
  CHECK_REFUSED("HooMb.sigma is nan", run({.sigma = support::not_a_number}));
  CHECK_REFUSED("is 401; it must be from 890 to", run({.budget = 401}));
  CHECK_REFUSED("HooMb.budget", run({.budget = ~std::uint64_t{0}}));
}
