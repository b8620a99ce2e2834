// An open file on any system. Every file and pipe of the library's is opened through this header, so that none can take
// the place of a standard stream.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "certes/core/compiler.hpp"
#include "certes/os/posix.hpp"
#include "certes/os/windows.hpp"

namespace certes::detail {

/// Owns a file descriptor, or -1.
class FileDescriptor {
 public:
  explicit FileDescriptor(int number = -1) : number_(number) {}
  FileDescriptor(FileDescriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}

  FileDescriptor& operator=(FileDescriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }

  ~FileDescriptor() {
    if (number_ >= 0) close_descriptor(number_);
  }

  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

/// A new descriptor gets the lowest free number. If the program began with standard error closed that is 2, and
/// whatever is printed there would land in the file. While this lives, it fills any such gap.
class StandardStreamsReserved {
 public:
  CERTES_COLD StandardStreamsReserved() {
    for (FileDescriptor& gap : gaps_) {
      FileDescriptor filler(open_descriptor(null_device, OpenMode::read));
      if (filler.get() < 0 || filler.get() > 2) break;
      gap = std::move(filler);
    }
  }

 private:
  static inline std::mutex mutex;  // or one thread could free a gap that another takes to be filled
  std::scoped_lock<std::mutex> lock_{mutex};
  std::array<FileDescriptor, 3> gaps_ = {FileDescriptor(), FileDescriptor(), FileDescriptor()};
};

/// A file that is read and written at given offsets, by one thread at a time. Every failure is a `std::system_error`.
class File {
 public:
  CERTES_COLD File(const std::string& path, OpenMode mode) : locked_(mode == OpenMode::lock) {
    const StandardStreamsReserved reserved;
    descriptor_ = FileDescriptor(open_descriptor(path, mode));
    if (descriptor_.get() < 0) throw_errno();
  }

  File(const File&) = delete;
  File& operator=(const File&) = delete;

  ~File() {
    if (locked_) unlock_descriptor(descriptor_.get());
  }

  /// Negative unless it is a regular file.
  [[nodiscard]] std::int64_t size() const { return regular_size(descriptor_.get()); }

  /// Fewer bytes only at the end.
  [[nodiscard]] CERTES_COLD std::string read(std::uint64_t offset, std::size_t count) const {
    std::string bytes(count, '\0');
    for (std::size_t got = 0; got < bytes.size();) {
      const std::int64_t more = read_some(descriptor_.get(), offset + got, &bytes[got], count - got);
      if (more < 0) throw_errno();
      if (more == 0) bytes.resize(got);
      got += static_cast<std::size_t>(more);
    }
    return bytes;
  }

  CERTES_COLD void write(std::uint64_t offset, std::string_view bytes) const {
    const WriteSignalsBlocked blocked;
    for (std::size_t put = 0; put < bytes.size();) {
      const std::int64_t more = write_some(descriptor_.get(), offset + put, &bytes[put], bytes.size() - put);
      if (more <= 0) throw_errno();
      put += static_cast<std::size_t>(more);
    }
  }

  void cut(std::uint64_t size) const {
    if (truncate_descriptor(descriptor_.get(), size) < 0) throw_errno();
  }

  /// Waits until what was written is on the disk.
  void sync() const {
    if (sync_descriptor(descriptor_.get()) < 0) throw_errno();
  }

 private:
  FileDescriptor descriptor_;
  bool locked_;
};

/// Waits until the name of a new file is on the disk. Some folders cannot be opened or synced, which is no error.
CERTES_COLD inline void sync_folder_of(const std::string& path) try {
  if (const std::string folder = folder_to_sync(path); !folder.empty()) File(folder, OpenMode::read).sync();
} catch (const std::system_error& error) {
  if (error.code() == std::errc::io_error || error.code() == std::errc::no_space_on_device) throw;
}

/// The first bytes of a file; none if it cannot be read.
CERTES_COLD inline std::string start_of_file(const std::string& path, std::size_t count) try {
  return File(path, OpenMode::read).read(0, count);
} catch (const std::system_error&) {
  return {};
}

}  // namespace certes::detail
