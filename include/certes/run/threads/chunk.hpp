// The unit of work that a thread takes: part of a request, with room for its outcomes as bytes.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <string>
#include <vector>

namespace certes::detail {

inline constexpr std::size_t cache_line = 128;

/// A request, to those who need not know its type.
struct RequestHandle {
  const void* request = nullptr;
  std::uint64_t number = 0;  ///< of its first simulation, counting all that the run has asked for
  std::uint64_t count = 0;
  std::uint64_t fingerprint = 0;  ///< of the request, for a journal or a cluster
  std::uint64_t rounded_fingerprint = 0;
  bool hurried = false;  ///< true once the clock has changed what the run asks for
};

/// Part of a request, which one worker simulates.
struct alignas(cache_line) Chunk {
  enum class Role : std::uint8_t {
    fresh,
    recalled,  ///< from the journal, and so already filled
    check,     ///< one recorded simulation, run again to compare
  };

  RequestHandle work;
  std::uint64_t offset = 0;
  std::uint64_t count = 0;
  std::string outcomes;
  std::uint64_t filled = 0;  ///< fewer than `count` after an error, or if the chunk was dropped or abandoned
  std::exception_ptr error;
  double seconds = 0;
  Role role = Role::fresh;
  bool abandoned = false;  ///< a simulation was given up, because the run is being stopped
  std::atomic<bool> finished = false;

  [[nodiscard]] bool fillable() const { return filled < count && !error && !abandoned; }

  void reset(const RequestHandle& of, std::uint64_t from, std::uint64_t size) {
    work = of;
    offset = from;
    count = size;
    role = Role::fresh;
    outcomes.clear();
    filled = 0;
    error = nullptr;
    abandoned = false;
    finished.store(false, std::memory_order_relaxed);
  }
};

/// One worker's trial, whatever its type.
class alignas(cache_line) AnyWorker {
 public:
  virtual ~AnyWorker() = default;

  /// Goes on filling the chunk. It may return early, once `alerts` is no longer `seen`.
  virtual void fill(Chunk& chunk, const std::atomic<std::uint64_t>& alerts, std::uint64_t seen) = 0;
};

using Workers = std::vector<std::unique_ptr<AnyWorker>>;

}  // namespace certes::detail
