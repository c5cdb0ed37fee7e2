#include "core/buffer_pool.h"

#include <algorithm>
#include <mutex>
#include <utility>
#include <vector>

#include "core/aligned.h"

namespace whet {
namespace {

constexpr std::size_t kMaxIdleBlocks = 32;
constexpr std::size_t kMaxIdleBytes = std::size_t{512} << 20;

struct Free {
  void operator()(std::byte* block) const { AlignedAllocator<std::byte>().deallocate(block, 0); }
};

struct Block {
  std::unique_ptr<std::byte, Free> memory;
  std::size_t bytes = 0;
};

thread_local const BufferPool* pool_in_use = nullptr;

}  // namespace

class BufferPool::Blocks {
 public:
  Blocks() { idle_.reserve(kMaxIdleBlocks + 1); }

  std::byte* take(std::size_t bytes) {
    const std::scoped_lock lock(mutex_);
    // The newest is the likeliest to be in the cache.
    const auto found = std::find_if(idle_.rbegin(), idle_.rend(), [&](const Block& b) { return b.bytes == bytes; });
    if (found == idle_.rend()) return AlignedAllocator<std::byte>().allocate(bytes);
    std::byte* memory = found->memory.release();
    idle_.erase(std::next(found).base());
    idle_bytes_ -= bytes;
    return memory;
  }

  void give(Block block) {
    const std::scoped_lock lock(mutex_);
    idle_bytes_ += block.bytes;
    idle_.push_back(std::move(block));
    while (idle_.size() > kMaxIdleBlocks || idle_bytes_ > kMaxIdleBytes) {
      idle_bytes_ -= idle_.front().bytes;
      idle_.erase(idle_.begin());
    }
  }

 private:
  std::mutex mutex_;
  std::vector<Block> idle_;
  std::size_t idle_bytes_ = 0;
};

BufferPool::Use::Use(const BufferPool* pool) : earlier_(std::exchange(pool_in_use, pool)) {}

BufferPool::Use::~Use() { pool_in_use = earlier_; }

BufferPool::BufferPool() : blocks_(std::make_shared<Blocks>()) {}

const BufferPool* BufferPool::in_use() { return pool_in_use; }

std::shared_ptr<std::byte> BufferPool::take(std::size_t bytes) const {
  return {blocks_->take(bytes), [bytes, home = blocks_](std::byte* memory) {
            home->give({.memory = std::unique_ptr<std::byte, Free>(memory), .bytes = bytes});
          }};
}

std::shared_ptr<std::byte> pooled_buffer(std::size_t bytes) {
  if (pool_in_use != nullptr) return pool_in_use->take(bytes);
  static const BufferPool of_the_program;
  return of_the_program.take(bytes);
}

}  // namespace whet
