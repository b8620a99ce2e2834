// Joins the job of a map to the sampler.
#pragma once

#include <exception>
#include <memory>
#include <stdexcept>

#include "certes/gp/sampling/sampler.hpp"
#include "certes/questions/jobs/map_job.hpp"
#include "certes/run/simulator.hpp"

namespace certes::detail {

CERTES_DEFINE MapJob::MapJob(const ActiveSampling& sampling, const Lattice& lattice, std::uint64_t seed, bool yes_no)
    : lattice_(lattice),
      sampler_(std::make_unique<Sampler>(sampling, lattice, seed, yes_no)),
      budget_(sampling.budget) {}

CERTES_DEFINE MapJob::~MapJob() = default;

CERTES_DEFINE void MapJob::certes_use_revision(int revision) { sampler_->certes_use_revision(revision); }

CERTES_DEFINE std::optional<Request<Point>> MapJob::ask() { return sampler_->ask(); }

CERTES_DEFINE void MapJob::tell(const Request<Point>& request, const Number& outcome) {
  sampler_->tell(request, outcome);
  if (sampler_->stuck()) {
    throw FailedSimulation(std::make_exception_ptr(
        std::runtime_error("it was undecided, as was every run before it, and a map needs outcomes")));
  }
  ++simulations_;
}

CERTES_DEFINE SatisfactionMap MapJob::result() const {
  SatisfactionMap map(lattice_, sampler_->measurements(), sampler_->best_fit(), sampler_->undecided());
  map.simulations = simulations_;
  map.complete = done();
  return map;
}

}  // namespace certes::detail
