// A library that few runs need. It is loaded on first use, so that start-up stays quick, and then stays.
#pragma once

namespace whet {

// Derive a struct from it, list the functions with WHET_LOADED, and keep one in a static variable.
class SharedLibrary {
 public:
  // `file` is the soname, and `purpose` completes "cannot". Throws Error if the library does not load.
  SharedLibrary(const char* file, const char* purpose);

 protected:
  // Throws Error if the library lacks it.
  void* find(const char* function) const;

 private:
  const char* file_;
  const char* purpose_;
  void* handle_;
};

// A member with the name and type of the library's function.
#define WHET_LOADED(function) decltype(&::function) function = reinterpret_cast<decltype(&::function)>(find(#function))

}  // namespace whet
