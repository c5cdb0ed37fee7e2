// What each encoder needs beyond its quality and its effort.
#pragma once

#include "media/output/encoders.h"

namespace whet {

void tune_x264(const EncoderUse& use, const AVFrame& first, ff::Dictionary& options);
void tune_x265(const EncoderUse& use, const AVFrame& first, ff::Dictionary& options);
void tune_svt_av1(const EncoderUse& use, const AVFrame& first, ff::Dictionary& options);
void tune_aom(const EncoderUse& use, const AVFrame& first, ff::Dictionary& options);
void tune_vp9(const EncoderUse& use, const AVFrame& first, ff::Dictionary& options);
void tune_prores(const EncoderUse& use, const AVFrame& first, ff::Dictionary& options);
void tune_ffv1(const EncoderUse& use, const AVFrame& first, ff::Dictionary& options);
void tune_nvenc(const EncoderUse& use, const AVFrame& first, ff::Dictionary& options);
void tune_vaapi(const EncoderUse& use, const AVFrame& first, ff::Dictionary& options);

// SVT-AV1 is far quicker than libaom, but takes only even sizes in a range, and always looks ahead.
bool suits_svt_av1(const Frame& first, const EncoderUse& use);
// Its `lp` for that many threads, by the version that the library states, such as "v2.3.0".
int svt_av1_parallelism(std::string_view version, int threads);

}  // namespace whet
