// Recycles picture-sized blocks, so that steady playback asks the system for no memory.
#pragma once

#include <cstddef>
#include <memory>

namespace whet {

class BufferPool {
 public:
  // While it lives, this thread and the workers that it starts draw on that pool. Null is the program's own pool.
  class Use {
   public:
    explicit Use(const BufferPool* pool);
    Use(const Use&) = delete;
    Use& operator=(const Use&) = delete;
    ~Use();

   private:
    const BufferPool* earlier_;
  };

  // Its memory is freed once it and all its blocks have gone.
  BufferPool();

  static const BufferPool* in_use();
  std::shared_ptr<std::byte> take(std::size_t bytes) const;

 private:
  class Blocks;

  std::shared_ptr<Blocks> blocks_;
};

// An aligned block of the pool in use, with arbitrary content. It returns there with its last owner.
std::shared_ptr<std::byte> pooled_buffer(std::size_t bytes);

}  // namespace whet
