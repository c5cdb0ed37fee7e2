// Steepens edges beyond the network's picture. It is a smooth function of the picture, since a limiter makes stairs.
#pragma once

#include <cstdint>

#include "restore/restored_rows.h"

namespace whet::restore {

// The gains of an unsharp mask. Both fade out where the picture is flat.
struct Definition {
  // `amount` and `further` are as a user sets them.
  static Definition of(double amount, double further);

  float on_slopes = 0;   // fades out beside an edge too, where it would make a halo
  float everywhere = 0;  // sharpens what is crisp already, by overshooting
};

// Row `y` of luma, in `scratch`.
const std::int16_t* defined_row(const RestoredRows& restored, int y, const Definition& definition,
                                temporal::Samples& scratch);

}  // namespace whet::restore
