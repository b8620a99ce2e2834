#pragma once

#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <functional>
#include <stdexcept>
#include <thread>

// For tests that change the whole process, or that it may not survive.
namespace support {

/// Runs the task in a process of its own, which exits with 0 if it returns true.
inline pid_t forked(const std::function<bool()>& task) {
  const pid_t child = ::fork();
  if (child < 0) throw std::runtime_error("No process");
  if (child > 0) return child;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) std::signal(signal, SIG_DFL);  // whatever ran the tests
  try {
    ::_exit(task() ? 0 : 1);
  } catch (...) {
    ::_exit(2);
  }
}

/// Waits for the child, and gives its exit status, or minus the signal that ended it.
inline int status_of(pid_t child) {
  int status = 0;
  ::waitpid(child, &status, 0);
  return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
}

inline int status_of(const std::function<bool()>& task) { return status_of(forked(task)); }

/// Whether it comes true within twenty seconds.
inline bool soon(const std::function<bool()>& condition) {
  for (int i = 0; i < 2000 && !condition(); ++i) std::this_thread::sleep_for(std::chrono::milliseconds(10));
  return condition();
}

}  // namespace support
