// Owns an FFTW plan. FFTW's planner must first be made thread-safe, so every plan in the project is made here.
#pragma once

#include <fftw3.h>

#include <functional>
#include <memory>

namespace whet {

// Any number of threads may execute one plan at once, each on its own arrays.
class FftPlan {
 public:
  FftPlan() = default;
  // Calls `make`. Plan with FFTW_ESTIMATE: measured plans, and their results, vary from
  // run to run. Throws Error if FFTW has no plan.
  explicit FftPlan(const std::function<fftwf_plan()>& make);

  // Complex transforms between two AlignedVectors; `sign` is FFTW_FORWARD or FFTW_BACKWARD. The `count` inputs are
  // interleaved, and the outputs follow one another.
  static FftPlan complex(int length, int sign, int count = 1);

  fftwf_plan get() const { return plan_.get(); }
  // For complex plans. Real and imaginary parts alternate.
  void execute(float* in, float* out) const {
    fftwf_execute_dft(get(), reinterpret_cast<fftwf_complex*>(in), reinterpret_cast<fftwf_complex*>(out));
  }

 private:
  struct Destroy {
    void operator()(fftwf_plan plan) const;
  };

  std::unique_ptr<fftwf_plan_s, Destroy> plan_;
};

}  // namespace whet
