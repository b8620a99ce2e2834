// Ends our child processes, and all that they have started, if this program is killed before it can do so itself.
#pragma once

#include <csignal>
#include <memory>
#include <mutex>
#include <string>
#include <utility>

#include "certes/core/text/text.hpp"
#include "certes/os/spawn.hpp"

namespace certes::detail {

/// A shell that keeps a list of process groups. It reads changes from a pipe, which closes however this program ends,
/// and then it kills them all. Where there is no shell it does nothing.
class Watchdog {
 public:
  /// One serves all children, so that it costs a single process and descriptor.
  static std::shared_ptr<const Watchdog> shared() {
    static std::mutex mutex;
    static std::weak_ptr<const Watchdog> running;
    const std::scoped_lock lock(mutex);
    std::shared_ptr<const Watchdog> watchdog = running.lock();
    if (!watchdog) running = watchdog = std::make_shared<const Watchdog>();
    return watchdog;
  }

  Watchdog() {
    if (!find_program(shell)) return;
    Pipe pipe;
    id_ = spawn({shell, {"sh", "-c", script, "certes-watchdog"}, {pipe.read.get(), -1, -1}, true});
    changes_ = std::move(pipe.write);
  }

  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;

  ~Watchdog() {
    if (id_ < 0) return;
    ::kill(id_, SIGKILL);
    reap(id_);
  }

  void watch(pid_t group) const { send("watch", group); }

  /// Before the group's leader is reaped, since its number may then go to another.
  void forget(pid_t group) const { send("forget", group); }

 private:
  static constexpr const char* shell = "/bin/sh";
  static constexpr const char* script = R"(trap '' HUP INT TERM; all=' '
while read -r change group; do
  if [ "$change" = watch ]; then all="$all$group "; else all="${all%% $group *} ${all#* $group }"; fi
done
kill -s KILL -- $all)";

  void send(const std::string& change, pid_t group) const {
    const std::string line = change + " -" + text(group) + "\n";  // a pipe takes so short a write whole
    const WriteSignalsBlocked blocked;
    uninterrupted(::write, changes_.get(), line.data(), line.size());
  }

  FileDescriptor changes_;
  pid_t id_ = -1;
};

}  // namespace certes::detail
