#include "media/fields.h"

#include "media/ffmpeg/frames.h"

namespace whet {

bool has_fields(const Frame& frame) { return ff::field_order_of(frame) != AV_FIELD_PROGRESSIVE; }

}  // namespace whet
