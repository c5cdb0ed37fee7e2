// Between pictures and the network's tensors, a row at a time.
#pragma once

#include "restore/layers.h"
#include "restore/restored_rows.h"
#include "restore/running_mean.h"
#include "restore/steering.h"

namespace whet::restore {

// Those at the first level reach one row and column beyond the picture.
void read_input(Input input, const RunningMean& frames, const Steering& steering, int y, int width, TensorRow out);
void add_output(TensorRow change, const Picture& mean, int y, RestoredRows& restored);

}  // namespace whet::restore
