// Spreads the simulations of any question over MPI ranks. It needs an MPI library.
#pragma once

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <memory>
#include <optional>
#include <utility>

#include "certes/certes.hpp"
#include "certes/run/cluster/follower.hpp"
#include "certes/run/cluster/leader.hpp"
#include "certes/run/cluster/mpi_transport.hpp"

namespace certes {

/// Make one on every rank, give its address as `.cluster` in the run options, and make the same calls on every rank,
/// from the thread that made it. Each rank gets the result.
class Mpi final : public detail::Cluster {
 public:
  /// It starts MPI, and ends it again, unless that is already running.
  /// Throws `std::logic_error` if it is running at `MPI_THREAD_SINGLE`.
  explicit Mpi(MPI_Comm ranks = MPI_COMM_WORLD)
      : transport_(std::in_place, ranks), rank_(transport_->rank()), size_(transport_->size()) {}

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  std::unique_ptr<detail::Backend> certes_backend() override {
    if (size() == 1) return detail::make_dispatcher();
    detail::require_usable_mpi();
    if (rank() == 0) return std::make_unique<detail::Leader>(*transport_);
    return std::make_unique<detail::Follower>(*transport_);
  }

 private:
  detail::MpiLibrary library_;
  std::optional<detail::MpiTransport> transport_;
  int rank_;
  int size_;
  detail::BeforeMpiEnds leave_{[this, own = detail::cache_sizes()] {
    transport_.reset();
    detail::use_cache_sizes(own);
  }};
};

}  // namespace certes

#pragma pop_macro("max")
#pragma pop_macro("min")
