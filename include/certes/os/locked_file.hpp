// The file under a journal: locked against other runs, and read through a buffer.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "certes/core/journal_error.hpp"
#include "certes/os/file.hpp"

namespace certes::detail {

/// A journal's file, which no other run can open while this lives. Every failure is a `JournalError`.
class LockedFile {
 public:
  explicit LockedFile(std::string path) : path_(std::move(path)) {
    try {
      file_.emplace(path_, OpenMode::lock);
    } catch (const std::system_error& error) {
      if (error.code() == std::errc::operation_would_block) refuse("is in use by another run");
      fail("opened", error);
    }
    if (file_->size() < 0) refuse("is not a regular file");
    size_ = static_cast<std::uint64_t>(file_->size());
  }

  [[nodiscard]] const std::string& path() const { return path_; }
  [[noreturn]] void refuse(const std::string& fault) const { throw JournalError(path_, fault); }

  /// When it was opened.
  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// Up to `count` bytes, and fewer only at the end. They last until the next call.
  std::string_view read(std::uint64_t offset, std::uint64_t count) try {
    count = std::min(count, size_ - std::min(offset, size_));
    if (count == 0) return {};
    if (offset < buffered_ || offset + count > buffered_ + buffer_.size()) {
      const std::size_t wanted = std::min(std::max<std::uint64_t>(count, 1U << 16U), size_ - offset);
      buffered_ = offset;
      buffer_ = file_->read(offset, wanted);
      if (buffer_.size() < wanted) refuse("was cut short by another program");
    }
    return std::string_view(buffer_).substr(offset - buffered_, count);
  } catch (const std::system_error& error) {
    fail("read", error);
  }

  void write(std::uint64_t offset, std::string_view bytes) const {
    changing([&] { file_->write(offset, bytes); });
  }

  void cut(std::uint64_t size) const {
    changing([&] { file_->cut(size); });
  }

  void sync() const {
    changing([&] { file_->sync(); });
  }

  /// Without this, a power cut can lose a new file, however often it was synced.
  void sync_name() const {
    changing([&] { sync_folder_of(path_); });
  }

 private:
  void changing(const auto& action) const try { action(); } catch (const std::system_error& error) {
    fail("written", error);
  }

  [[noreturn]] void fail(const char* action, const std::system_error& error) const {
    refuse(std::string("could not be ") + action + ": " + error.code().message());
  }

  std::string path_;
  std::optional<File> file_;
  std::uint64_t size_ = 0;
  std::string buffer_;
  std::uint64_t buffered_ = 0;  // the offset of the buffer
};

}  // namespace certes::detail
