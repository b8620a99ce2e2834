#include <cstdint>
#include <vector>

#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

namespace {

/// A domain with no geometry: it can only be drawn from.
struct Tickets {
  std::uint64_t draw(certes::Rng& rng) const { return rng(); }
};

}  // namespace

static_assert(certes::detail::Drawable<Tickets> && certes::detail::Drawable<certes::Box> &&
              !certes::detail::Drawable<int>);

TEST_CASE("search: SmartSampling needs only to draw from its domain") {
  const auto chance = [](std::uint64_t ticket) { return ticket % 100 == 7 ? 0.6 : 0.3; };
  auto search = certes::SmartSampling{}.start(Tickets{}, {.budget = 95'000, .stream = {}});
  certes::Rng rng(1);
  std::uint64_t spent = 0;
  int round_count = 0;
  for (;; ++round_count) {
    std::vector<certes::Request<std::uint64_t>> requests;
    while (const auto request = search.ask()) requests.push_back(*request);
    if (requests.empty()) break;
    for (const auto& request : requests) {
      certes::Moments scores;
      while (scores.count() < request.count) scores.add(static_cast<double>(rng.bernoulli(chance(request.input))));
      search.tell(request, scores);
      spent += request.count;
    }
  }
  CHECK(search.best() % 100 == 7);
  CHECK((spent > 94'000 && spent <= 95'000));
  CHECK(round_count < 30);  // so thousands of simulations are outstanding at a time
}

TEST_CASE("search: SmartSampling refuses a budget that is out of range") {
  CHECK_REFUSED("SmartSampling.budget is 99; it must be from 100 to",
                certes::maximize(support::flat(0.5), {{0, 1}}, certes::SmartSampling{.budget = 99}));
}
