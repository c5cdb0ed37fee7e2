// How the fields of pictures relate: whether two belong together, and whether one repeats another.
#pragma once

#include <cstddef>
#include <cstdint>

namespace whet {

// Every second row of a plane, in samples of one byte or two.
struct Field {
  const std::uint8_t* first_row = nullptr;
  std::ptrdiff_t stride = 0;  // in bytes, between its own rows
  int width = 0;
  int rows = 0;
  int depth = 8;
};

// The fields that each function takes are alike in size and depth. Samples count as of 8 bits, and only in whole
// blocks.
inline constexpr int kFieldBlockWidth = 16;
inline constexpr int kFieldBlockRows = 8;

// The sum of absolute differences in the block that differs most, so that a small movement stands out from noise.
int field_change(const Field& a, const Field& b);

struct Combing {
  std::int64_t total = 0;  // of how far rows stand out from both their neighbours
  int worst_block = 0;     // the most samples in one block that plainly do

  bool is_plain() const { return worst_block > kFieldBlockWidth * kFieldBlockRows / 3; }
};

// Of the picture in which each row of `lower` lies beneath that row of `upper`.
Combing combing_of(const Field& upper, const Field& lower);

// Combed blocks, by the order of fields that they suggest.
struct OrderCounts {
  int top_first = 0;
  int bottom_first = 0;

  bool operator==(const OrderCounts&) const = default;
};

// Of two pictures in a row, the blocks that show how they were scanned. Only movement shows it, so most may not.
struct ScanEvidence {
  int blocks = 0;      // that were looked at
  int whole = 0;       // their fields belong together
  OrderCounts combed;  // thin lines and small print that move up or down can pass for these
  OrderCounts plain;   // those of them whose teeth go on for several rows, and do not go across too

  bool operator==(const ScanEvidence&) const = default;
};

struct FieldPair {
  Field top;
  Field bottom;
};

// It looks at one row of blocks in every `step`.
ScanEvidence scan_evidence(const FieldPair& earlier, const FieldPair& later, int step);

}  // namespace whet
