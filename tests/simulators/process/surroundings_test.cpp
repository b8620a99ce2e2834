// Child processes among signals, terminals, limits and files from other systems.
#include <fcntl.h>
#include <sys/resource.h>

#include "support/catch.hpp"
#include "support/programs.hpp"

namespace surroundings_test {

using support::each_line;
using support::ScratchFile;
using support::share;
using support::status_of;

TEST_CASE("run: SIGTERM gives the answer so far and leaves no simulation running") {
  // A scheduler may signal the simulators too. That must not count as their failure.
  for (const std::string others : {"", " $$"}) {
    const ScratchFile ids("ids");
    certes::Program program = each_line("n=$((n + 1)); if [ $n = 6 ]; then sleep 1000 & echo $$ $! >" + ids.path +
                                        "; kill $PPID" + others + "; wait; fi; echo 1");
    program.timeout = 1000;
    program.failure_is_undecided = true;
    CHECK(status_of([&] {
            const auto found =
                certes::estimate(certes::process<bool>(program),
                                 {.threads = 1, .journal = ids.path + ".journal", .stop = certes::CtrlC{}});
            return found.run.stopped && found.simulations > 0 && found.simulations <= 5 && found.undecided == 0;
          }) == 0);
    CHECK(support::all_end(ids));
    CHECK(certes::estimate(certes::process<bool>(each_line("echo 1")), {.journal = ids.path + ".journal"}).run.reused ==
          5);
  }
}

TEST_CASE("run: a program that asks at the terminal is told so at once") {
  for (const char* script : {"read password </dev/tty", "stty -echo </dev/tty"}) {
    CHECK(status_of([&] {
            const int terminal = ::posix_openpt(O_RDWR | O_NOCTTY);
            std::array<char, 100> name{};
            if (::unlockpt(terminal) != 0 || ::ptsname_r(terminal, name.data(), name.size()) != 0) return false;
            for (const int signal : {SIGTTIN, SIGTTOU}) std::signal(signal, SIG_DFL);
            if (::setsid() < 0 || ::open(name.data(), O_RDWR) < 0)
              return false;  // which makes it this process's terminal
            return support::failure(each_line(script)).find("tried to use the terminal") != std::string::npos;
          }) == 0);
  }
}

TEST_CASE("run: 300 processes fit the usual limit on descriptors, and a lower one is named") {
  const auto error_within = [](rlim_t descriptors, const std::string& expected) {
    return status_of([&] {
      // UndefinedBehaviorSanitizer needs a pipe the first time that it meets an error category.
      const std::system_error first(EMFILE, std::generic_category());
      const rlimit limit{descriptors, descriptors};
      if (::setrlimit(RLIMIT_NOFILE, &limit) != 0) return false;
      return support::error_of<std::runtime_error>([] {
               return share(each_line("echo 1"), 300, 300);
             }).find(expected) != std::string::npos;
    });
  };
  CHECK(error_within(1024, "nothing was thrown") == 0);
  CHECK(error_within(64, "the limit is 64. Raise it with 'ulimit -n'") == 0);
}

TEST_CASE("run: a program inherits no descriptor but its three streams") {
  const int ours = ::fcntl(1, F_DUPFD, 77);
  REQUIRE(ours >= 77);
  CHECK(
      share(each_line("[ -e /dev/fd/1 ] && [ ! -e /dev/fd/" + std::to_string(ours) + " ] && echo 1 || echo 0")).value ==
      1);
  ::close(ours);
}

TEST_CASE("run: a script that was saved on Windows runs, or the error says why not") {
  const auto run = [](const std::string& bytes) {
    const ScratchFile script("my script");
    script.write(bytes);
    std::filesystem::permissions(script.path, std::filesystem::perms::owner_all);
    return share({.command = {script.path, "1"}}).value;
  };
  const std::string python =
      "#!/usr/bin/env python3\r\nimport sys\r\nfor line in sys.stdin:\r\n    print(sys.argv[1], flush=True)\r\n";
  CHECK(run(python) == 1);
  CHECK(run("\xEF\xBB\xBF" + python) == 1);
  CHECK_REFUSED("has Windows line ends (CRLF)", run("#!/bin/sh\r\nwhile read seed; do echo 1; done\r\n"));
  CHECK_REFUSED("starts with #!/no/such/python, which is not", run("#!/no/such/python\n"));
}

}  // namespace surroundings_test
