// Runs another program, exchanges bytes with it, and ends it with all that it has started.
#pragma once

#include <poll.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "certes/core/text/text.hpp"
#include "certes/os/spawn.hpp"
#include "certes/os/watchdog.hpp"

namespace certes::detail {

/// How a child process ended.
struct ProcessExit {
  std::string description;
  bool asked_to = false;  ///< by SIGTERM, as a scheduler does to every process of a job at once
};

/// A running program with pipes for its three standard streams. It and whatever it has started end with this.
class ChildProcess {
 public:
  ChildProcess(const std::string& file, const std::vector<std::string>& command) try : watchdog_(Watchdog::shared()) {
    Pipe input;
    Pipe output;
    Pipe errors;
    id_ = spawn({file, command, {input.read.get(), output.write.get(), errors.write.get()}});
    watchdog_->watch(id_);
    input_ = std::move(input.write);
    output_ = std::move(output.read);
    errors_ = std::move(errors.read);
    ::fcntl(input_.get(), F_SETFL, O_NONBLOCK);
  } catch (const std::system_error& error) {
    throw std::runtime_error("The program '" + file + "' could not be started: " + error.code().message() +
                             advice_for(error.code()));
  }

  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  ~ChildProcess() {
    ::kill(-id_, SIGKILL);
    ::kill(id_, SIGKILL);  // in case it has left its group
    watchdog_->forget(id_);
    reap(id_);
  }

  /// Nothing while it runs. It is not yet reaped, so its number cannot go to another process.
  [[nodiscard]] std::optional<ProcessExit> exit() const {
    const std::optional<siginfo_t> info = status(WEXITED);
    if (!info) return ProcessExit{"ended"};
    if (info->si_pid == 0) return std::nullopt;
    const int number = info->si_status;
    if (info->si_code == CLD_EXITED) return ProcessExit{"ended with status " + text(number), number == 128 + SIGTERM};
    return ProcessExit{"was ended by signal " + text(number), number == SIGTERM};
  }

  /// The system stops a whole group that is not in the foreground, if one of them reads or sets the terminal.
  [[nodiscard]] bool waits_for_terminal() const {
    const std::optional<siginfo_t> info = status(WSTOPPED);
    return info && info->si_pid != 0 && (info->si_status == SIGTTIN || info->si_status == SIGTTOU);
  }

  /// False also where the system cannot tell, since POSIX does not require it to.
  [[nodiscard]] bool has_unread_input() const {
    int bytes = 0;
#ifdef FIONREAD
    ::ioctl(input_.get(), FIONREAD, &bytes);
#endif
    return bytes > 0;
  }

  void close_input() { input_ = FileDescriptor(); }
  [[nodiscard]] bool output_ended() const { return output_.get() < 0; }

  /// Writes what it can of `unsent`, and appends what the program writes within this time. Returns whether anything
  /// happened.
  bool exchange(std::string_view& unsent, double seconds, std::string& output, std::string& errors) {
    if (!unsent.empty()) write(unsent);
    std::array<pollfd, 3> watched{
        {{output_.get(), POLLIN, 0}, {errors_.get(), POLLIN, 0}, {unsent.empty() ? -1 : input_.get(), POLLOUT, 0}}};
    if (::poll(watched.data(), watched.size(), static_cast<int>(std::ceil(1000 * std::max(0.0, seconds)))) == 0)
      return false;
    if (watched[0].revents != 0) read(output_, output);
    if (watched[1].revents != 0) read(errors_, errors);
    return true;
  }

 private:
  static std::string advice_for(const std::error_code& error) {
    if (error == std::errc::too_many_files_open) {
      return ". Each process takes three file descriptors, and the limit is " + text(descriptor_limit()) +
             ". Raise it with 'ulimit -n', or run fewer processes.";
    }
    if (error != std::errc::resource_unavailable_try_again) return "";
    return ". There is a limit on processes: raise it with 'ulimit -u' or in the container, or run fewer.";
  }

  [[nodiscard]] std::optional<siginfo_t> status(int change) const {
    siginfo_t info{};
    const bool known = ::waitid(P_PID, static_cast<id_t>(id_), &info, change | WNOHANG | WNOWAIT) == 0;
    return known ? std::optional(info) : std::nullopt;
  }

  /// What a program will never read counts as sent.
  void write(std::string_view& unsent) const {
    const WriteSignalsBlocked blocked;
    const ssize_t sent = ::write(input_.get(), unsent.data(), unsent.size());
    if (sent > 0) unsent.remove_prefix(static_cast<std::size_t>(sent));
    if (sent < 0 && errno == EPIPE) unsent = {};
  }

  /// Appends what has come. At the end of a stream it closes it, and `poll` then passes over it.
  void read(FileDescriptor& stream, std::string& text) {
    const ssize_t size = uninterrupted(::read, stream.get(), buffer_.data(), buffer_.size());
    if (size <= 0) stream = FileDescriptor();
    text.append(buffer_.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
  }

  std::shared_ptr<const Watchdog> watchdog_;
  FileDescriptor input_;
  FileDescriptor output_;
  FileDescriptor errors_;
  std::vector<char> buffer_ = std::vector<char>(1U << 16U);
  pid_t id_ = -1;
};

}  // namespace certes::detail
