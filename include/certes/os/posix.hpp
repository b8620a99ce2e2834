// The system calls for files and signals, on every system but Windows.
#pragma once
#ifndef _WIN32

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>

#include "certes/os/system_types.hpp"

namespace certes::detail {

/// Makes a system call again for as long as a signal cuts it short.
template <class Call, class... Arguments>
auto uninterrupted(Call& call, Arguments... arguments) {
  while (true) {
    const auto result = call(arguments...);
    if (result >= 0 || errno != EINTR) return result;
  }
}

inline constexpr const char* null_device = "/dev/null";

/// It keeps `errno`.
inline void close_descriptor(int file) {
  const int error = errno;
  ::close(file);
  errno = error;
}

inline int open_descriptor(const std::string& path, OpenMode mode) {
  constexpr std::array flags{O_RDONLY, O_WRONLY | O_CREAT | O_EXCL, O_RDWR | O_CREAT};
  const int file =
      ::open(path.c_str(), flags[static_cast<std::size_t>(mode)] | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, 0666);
  if (file < 0 || mode != OpenMode::lock || ::flock(file, LOCK_EX | LOCK_NB) == 0) return file;
  close_descriptor(file);
  return -1;
}

/// A child that another thread has just forked shares the lock, so closing would not be enough.
inline void unlock_descriptor(int file) { ::flock(file, LOCK_UN); }

/// Negative unless it is a regular file.
inline std::int64_t regular_size(int file) {
  struct stat status{};
  return ::fstat(file, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : -1;
}

inline std::int64_t read_some(int file, std::uint64_t offset, char* bytes, std::size_t count) {
  return uninterrupted(::pread, file, bytes, count, static_cast<off_t>(offset));
}

inline std::int64_t write_some(int file, std::uint64_t offset, const char* bytes, std::size_t count) {
  return uninterrupted(::pwrite, file, bytes, count, static_cast<off_t>(offset));
}

inline int truncate_descriptor(int file, std::uint64_t size) {
  return uninterrupted(::ftruncate, file, static_cast<off_t>(size));
}

inline int sync_descriptor(int file) {
#ifdef F_FULLFSYNC
  if (::fcntl(file, F_FULLFSYNC) == 0) return 0;  // on macOS, fsync stops at the disk's cache
#endif
  return uninterrupted(::fsync, file);
}

/// The folder that must be synced for a file's name to survive a power cut, after following links. Empty if none.
inline std::string folder_to_sync(const std::string& path) {
  const std::unique_ptr<char, void (*)(void*)> real(::realpath(path.c_str(), nullptr), std::free);
  const std::string file = real ? real.get() : "";
  return file.substr(0, file.rfind('/') + 1);
}

inline bool may_write(const std::string& path) { return ::access(path.c_str(), W_OK) == 0; }

inline int process_id() { return ::getpid(); }

inline bool writes_to_terminal(std::FILE* file) { return ::isatty(::fileno(file)) != 0; }

/// While it lives, a write by this thread to a closed pipe, or beyond the limit on a file's size, only fails. It would
/// otherwise end the program by a signal.
class WriteSignalsBlocked {
 public:
  WriteSignalsBlocked() {
    sigset_t blocked;
    sigemptyset(&blocked);
    for (const int signal : signals) sigaddset(&blocked, signal);
    ::pthread_sigmask(SIG_BLOCK, &blocked, &before_);
  }

  WriteSignalsBlocked(const WriteSignalsBlocked&) = delete;
  WriteSignalsBlocked& operator=(const WriteSignalsBlocked&) = delete;

  ~WriteSignalsBlocked() {
    sigset_t pending;
    ::sigpending(&pending);
    for (int signal : signals) {
      if (sigismember(&pending, signal) == 0 || sigismember(&before_, signal) != 0) continue;
      sigset_t one;
      sigemptyset(&one);
      sigaddset(&one, signal);
      ::sigwait(&one, &signal);
    }
    ::pthread_sigmask(SIG_SETMASK, &before_, nullptr);
  }

 private:
  static constexpr std::array signals{SIGPIPE, SIGXFSZ};
  sigset_t before_{};
};

/// What Ctrl-C, a scheduler and a lost terminal send.
inline constexpr std::array stop_signals{SIGINT, SIGTERM, SIGHUP};

using SignalAction = struct sigaction;

inline SignalAction signal_action(int signal) {
  SignalAction action{};
  ::sigaction(signal, nullptr, &action);
  return action;
}

inline SignalHandler handler_of(const SignalAction& action) { return action.sa_handler; }

inline void restore_signal(int signal, const SignalAction& action) { ::sigaction(signal, &action, nullptr); }

/// A handler may call this.
inline void handle_signal(int signal, SignalHandler handler) {
  SignalAction action{};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART | SA_NODEFER;
  restore_signal(signal, action);
}

}  // namespace certes::detail

#endif
