// Starts and ends the MPI library, or fits in with a program that does that itself.
#pragma once

// Only the C interface is used, and the old C++ one needs a library of its own.
#ifndef OMPI_SKIP_MPICXX
#define OMPI_SKIP_MPICXX 1
#endif
#ifndef MPICH_SKIP_MPICXX
#define MPICH_SKIP_MPICXX 1
#endif
#include <mpi.h>

#include <functional>
#include <stdexcept>
#include <utility>

namespace certes::detail {

inline bool mpi_has_ended() {
  int ended = 0;
  MPI_Finalized(&ended);
  return ended != 0;
}

/// Throws unless this thread may call MPI while others simulate.
inline void require_usable_mpi() {
  if (mpi_has_ended())
    throw std::logic_error("MPI has ended and cannot start again: make one Mpi for the whole program");
  int level = 0;
  int on_main_thread = 0;
  MPI_Query_thread(&level);
  MPI_Is_thread_main(&on_main_thread);
  if (level < MPI_THREAD_FUNNELED) {
    throw std::logic_error(
        "MPI runs at MPI_THREAD_SINGLE, and Certes has threads. Call MPI_Init_thread with MPI_THREAD_FUNNELED in place "
        "of MPI_Init, or let certes::Mpi start it.");
  }
  if (level == MPI_THREAD_FUNNELED && on_main_thread == 0)
    throw std::logic_error("MPI runs at MPI_THREAD_FUNNELED, so only the thread that started it may use certes::Mpi");
}

/// Has MPI running for as long as it lives. It ends it only if it started it.
class MpiLibrary {
 public:
  MpiLibrary() {
    MPI_Initialized(&was_running_);
    int level = 0;
    if (was_running_ == 0) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &level);
    require_usable_mpi();
  }

  MpiLibrary(const MpiLibrary&) = delete;
  MpiLibrary& operator=(const MpiLibrary&) = delete;

  ~MpiLibrary() {
    if (was_running_ == 0 && !mpi_has_ended()) MPI_Finalize();
  }

 private:
  int was_running_ = 0;
};

/// Calls a function once: when this goes, or at the start of `MPI_Finalize` if that comes first. The standard has that
/// delete the attributes of MPI_COMM_SELF while all of MPI still works.
class BeforeMpiEnds {
 public:
  explicit BeforeMpiEnds(std::function<void()> action) : action_(std::move(action)) {
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, on_delete, &key_, nullptr);
    MPI_Comm_set_attr(MPI_COMM_SELF, key_, this);
  }

  BeforeMpiEnds(const BeforeMpiEnds&) = delete;
  BeforeMpiEnds& operator=(const BeforeMpiEnds&) = delete;

  ~BeforeMpiEnds() {
    if (!action_) return;
    MPI_Comm_delete_attr(MPI_COMM_SELF, key_);
    MPI_Comm_free_keyval(&key_);
  }

 private:
  static int on_delete(MPI_Comm /*ranks*/, int /*key*/, void* self, void* /*extra*/) {
    std::exchange(static_cast<BeforeMpiEnds*>(self)->action_, nullptr)();
    return MPI_SUCCESS;
  }

  std::function<void()> action_;
  int key_ = MPI_KEYVAL_INVALID;
};

}  // namespace certes::detail
