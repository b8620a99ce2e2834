#include <certes/run/cluster/follower.hpp>
#include <certes/run/cluster/leader.hpp>
#include <deque>
#include <map>
#include <mutex>

#include "support/catch.hpp"
#include "support/cluster_checks.hpp"

namespace cluster_test {

struct PostOffice {
  std::mutex mutex;
  std::map<std::pair<int, int>, std::deque<std::string>> letters;
};

/// A rank that is a thread, so that the sanitizers see all of a cluster.
struct ThreadRank : certes::detail::Transport, certes::detail::Cluster {
  PostOffice& office;
  int number;

  ThreadRank(PostOffice& shared, int own) : office(shared), number(own) {}

  [[nodiscard]] int rank() const override { return number; }
  [[nodiscard]] int size() const override { return 3; }
  void collect() override {}

  void send(int to, std::string bytes) override {
    const std::scoped_lock lock(office.mutex);
    office.letters[{number, to}].push_back(std::move(bytes));
  }

  std::optional<std::string> take(int from) override {
    const std::scoped_lock lock(office.mutex);
    std::deque<std::string>& letters = office.letters[{from, number}];
    if (letters.empty()) return std::nullopt;
    std::string bytes = std::move(letters.front());
    letters.pop_front();
    return bytes;
  }

  std::unique_ptr<certes::detail::Backend> certes_backend() override {
    if (number == 0) return std::make_unique<certes::detail::Leader>(*this);
    return std::make_unique<certes::detail::Follower>(*this);
  }
};

TEST_CASE("run: the ranks of a cluster agree on results and on errors") {
  PostOffice office;
  std::array<std::string, 3> faults;
  std::vector<std::thread> ranks;
  ranks.reserve(faults.size());
  for (int number = 0; number < 3; ++number) {
    ranks.emplace_back([&, number] {
      ThreadRank rank(office, number);
      faults.at(static_cast<std::size_t>(number)) = support::ClusterChecks{&rank, number, 3}.all();
    });
  }
  for (std::thread& rank : ranks) rank.join();
  CHECK(faults == std::array<std::string, 3>{});
}

}  // namespace cluster_test
