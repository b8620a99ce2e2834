// Reads a whole file, and replaces one so that a crash leaves either the old bytes or the new.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "certes/core/require.hpp"
#include "certes/os/file.hpp"

namespace certes::detail {

[[noreturn]] CERTES_COLD inline void throw_error(std::errc code) {
  throw std::system_error(std::make_error_code(code));
}

/// To rename over a device or a pipe would destroy it, and to read one may never end.
CERTES_COLD inline void require_ordinary(const std::filesystem::file_status& status) {
  if (!std::filesystem::exists(status) || std::filesystem::is_regular_file(status)) return;
  throw_error(std::filesystem::is_directory(status) ? std::errc::is_a_directory : std::errc::not_supported);
}

/// The file that writing to this path changes: the end of any chain of links, whether or not it exists yet. A rename
/// needs only the folder's permission, so this heeds the file's own.
CERTES_COLD inline std::filesystem::path file_to_replace(std::filesystem::path path) {
  using std::filesystem::perms;
  const std::filesystem::file_status old = std::filesystem::status(path);  // it throws at a loop of links
  require_ordinary(old);
  const bool read_only =
      (old.permissions() & (perms::owner_write | perms::group_write | perms::others_write)) == perms::none;
  if (std::filesystem::exists(old) && (read_only || !may_write(path.string())))
    throw_error(std::errc::permission_denied);
  while (std::filesystem::is_symlink(path)) path = path.parent_path() / std::filesystem::read_symlink(path);
  return path;
}

/// A new file that is to take the place of another, and is removed if it does not. It lies beside its target, since a
/// rename is atomic only within one file system.
class Draft {
 public:
  CERTES_COLD explicit Draft(const std::filesystem::path& path) : target_(file_to_replace(path)) {
    for (int attempt = 0; !file_; ++attempt) {
      path_ = target_.parent_path() / (".certes-" + text(process_id()) + "-" + text(attempt) + ".tmp");
      try {
        file_.emplace(path_.string(), OpenMode::create);
      } catch (const std::system_error& error) {
        if (error.code() != std::errc::file_exists || attempt == 10'000) throw;
      }
    }
  }

  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  ~Draft() {
    file_.reset();
    std::error_code ignored;
    if (!path_.empty()) std::filesystem::remove(path_, ignored);
  }

  CERTES_COLD void commit(std::string_view bytes) {
    const std::filesystem::file_status old = std::filesystem::status(target_);
    if (std::filesystem::exists(old)) std::filesystem::permissions(path_, old.permissions());
    file_->write(0, bytes);
    file_->sync();
    file_.reset();  // Windows renames no open file
    std::filesystem::rename(path_, target_);
    path_.clear();
    sync_folder_of(target_.string());
  }

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
  std::optional<File> file_;
};

/// The file holds all of the old bytes or all of the new, whatever happens. A link is followed, and a mode is kept.
/// With no bytes it changes nothing, but still throws if the file is out of reach.
CERTES_COLD inline void replace_file(const std::filesystem::path& path, std::optional<std::string_view> bytes) try {
  Draft draft(path);
  if (bytes) draft.commit(*bytes);
} catch (const std::system_error& error) {
  throw std::system_error(error.code(), "Cannot write " + path.string());
}

CERTES_COLD inline std::string read_file(const std::filesystem::path& path, std::size_t most_bytes) try {
  require_ordinary(std::filesystem::status(path));
  const File file(path.string(), OpenMode::read);
  const auto size = static_cast<std::size_t>(file.size());
  require_within("its size in bytes", size, 0, most_bytes);
  return file.read(0, size);
} catch (const std::system_error& error) {
  throw std::system_error(error.code(), "Cannot read " + path.string());
}

}  // namespace certes::detail
