#include "convolve/fft_plan.h"

#include <mutex>

#include "core/aligned.h"
#include "core/error.h"

namespace whet {

FftPlan::FftPlan(const std::function<fftwf_plan()>& make) {
  // The planner is shared by the whole process, so a lock of our own would not keep out a plug-in's host.
  static std::once_flag guarded;
  std::call_once(guarded, fftwf_make_planner_thread_safe);
  plan_.reset(make());
  if (!plan_) throw Error("FFTW cannot plan a transform of this size");
}

FftPlan FftPlan::complex(int length, int sign, int count) {
  AlignedVector<float> in(2 * static_cast<std::size_t>(length) * count);
  AlignedVector<float> out(in.size());
  return FftPlan([&] {
    return fftwf_plan_many_dft(1, &length, count, reinterpret_cast<fftwf_complex*>(in.data()), nullptr, count, 1,
                               reinterpret_cast<fftwf_complex*>(out.data()), nullptr, 1, length, sign, FFTW_ESTIMATE);
  });
}

void FftPlan::Destroy::operator()(fftwf_plan plan) const { fftwf_destroy_plan(plan); }

}  // namespace whet
