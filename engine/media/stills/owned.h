// An object of a library that is loaded on demand, so that its deleter is known only at run time.
#pragma once

#include <memory>
#include <new>

namespace whet {

template <typename T, typename Result = void>
using Owned = std::unique_ptr<T, Result (*)(T*)>;

// For a function that fails only for want of memory.
template <typename T>
Owned<T> owned(T* object, void (*release)(T*)) {
  if (object == nullptr) throw std::bad_alloc();
  return {object, release};
}

}  // namespace whet
