// The system calls for files and signals on Windows, which posix.hpp describes. It uses the C runtime alone, since
// <windows.h> would fill the user's file with macros such as `near` and `ERROR`.
#pragma once
#ifdef _WIN32

#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <share.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>

#include "certes/os/system_types.hpp"

namespace certes::detail {

inline constexpr const char* null_device = "NUL";

inline void close_descriptor(int file) { ::_close(file); }

inline int open_descriptor(const std::string& path, OpenMode mode) {
  constexpr std::array flags{_O_RDONLY, _O_WRONLY | _O_CREAT | _O_EXCL, _O_RDWR | _O_CREAT};
  constexpr unsigned long sharing_violation = 32;
  _doserrno = 0;
  const int file =
      ::_wsopen(std::filesystem::path(path).c_str(), flags[static_cast<std::size_t>(mode)] | _O_BINARY | _O_NOINHERIT,
                mode == OpenMode::lock ? _SH_DENYWR : _SH_DENYNO, _S_IREAD | _S_IWRITE);
  if (file < 0 && _doserrno == sharing_violation) errno = EWOULDBLOCK;
  return file;
}

/// The lock goes with the descriptor.
inline void unlock_descriptor(int /*file*/) {}

inline std::int64_t regular_size(int file) {
  struct _stat64 status{};
  return ::_fstat64(file, &status) == 0 && (status.st_mode & _S_IFMT) == _S_IFREG ? status.st_size : -1;
}

inline bool seek(int file, std::uint64_t offset) {
  return ::_lseeki64(file, static_cast<std::int64_t>(offset), SEEK_SET) >= 0;
}

inline unsigned in_one_call(std::size_t count) {
  return static_cast<unsigned>(std::min<std::size_t>(count, 1U << 30U));
}

inline std::int64_t read_some(int file, std::uint64_t offset, char* bytes, std::size_t count) {
  return seek(file, offset) ? ::_read(file, bytes, in_one_call(count)) : -1;
}

inline std::int64_t write_some(int file, std::uint64_t offset, const char* bytes, std::size_t count) {
  return seek(file, offset) ? ::_write(file, bytes, in_one_call(count)) : -1;
}

inline int truncate_descriptor(int file, std::uint64_t size) {
  errno = ::_chsize_s(file, static_cast<std::int64_t>(size));
  return errno == 0 ? 0 : -1;
}

inline int sync_descriptor(int file) { return ::_commit(file); }

/// The C runtime cannot open a folder.
inline std::string folder_to_sync(const std::string& /*path*/) { return {}; }

inline bool may_write(const std::string& path) { return ::_waccess(std::filesystem::path(path).c_str(), 2) == 0; }

inline int process_id() { return ::_getpid(); }

inline bool writes_to_terminal(std::FILE* file) { return ::_isatty(::_fileno(file)) != 0; }

/// No write raises a signal here.
struct [[maybe_unused]] WriteSignalsBlocked {};

inline constexpr std::array stop_signals{SIGINT, SIGTERM, SIGBREAK};

using SignalAction = SignalHandler;

inline void handle_signal(int signal, SignalHandler handler) { static_cast<void>(std::signal(signal, handler)); }

inline void restore_signal(int signal, SignalAction action) { handle_signal(signal, action); }

inline SignalAction signal_action(int signal) {
  const SignalAction action = std::signal(signal, SIG_IGN);
  restore_signal(signal, action);
  return action;
}

inline SignalHandler handler_of(SignalAction action) { return action; }

}  // namespace certes::detail

#endif
