// Runs whose standard streams are closed or broken.
#include <fcntl.h>

#include <certes/process.hpp>

#include "support/catch.hpp"
#include "support/every_question.hpp"
#include "support/forked.hpp"
#include "support/scratch.hpp"

namespace streams_test {

certes::Estimate run_with_progress(const std::string& journal, const support::Hook& hook = support::nothing) {
  return certes::estimate(support::hooked(support::coin(0.5), hook), certes::FixedRuns{100},
                          {.threads = 1, .journal = journal, .progress = certes::ProgressBar()});
}

TEST_CASE("os: no file or pipe takes the place of a standard stream that is closed") {
  for (unsigned closed = 1; closed < 8; ++closed) {
    CAPTURE(closed);
    const support::ScratchFile journal("journal");
    CHECK(support::status_of([&] {
            std::vector<int> gaps;
            for (const unsigned stream : {0U, 1U, 2U}) {
              if ((closed >> stream & 1U) != 0) gaps.push_back(static_cast<int>(stream));
            }
            for (const int gap : gaps) ::close(gap);
            bool still_closed = true;
            const auto look = [&] {
              for (const int gap : gaps) still_closed &= ::fcntl(gap, F_GETFD) < 0;
            };
            run_with_progress(journal.path, look);
            const auto outside = certes::process<bool>({.command = {"sh", "-c", "while read seed; do echo 1; done"}});
            const certes::RunOptions options{.threads = 1,
                                             .progress = [&](const certes::Progress& /*now*/) { look(); }};
            return certes::estimate(outside, certes::FixedRuns{3}, options).value == 1 && still_closed;
          }) == 0);
    CHECK(run_with_progress(journal.path).run.reused == 100);
  }
}

TEST_CASE("os: progress into a pipe that nobody reads does not end the run") {
  CHECK(support::status_of([] {
          std::array<int, 2> ends{};
          if (::pipe(ends.data()) != 0 || ::dup2(ends[1], 2) != 2 || ::close(ends[0]) != 0) return false;
          return run_with_progress("").complete && std::signal(SIGPIPE, SIG_DFL) == SIG_DFL;
        }) == 0);
}

}  // namespace streams_test
