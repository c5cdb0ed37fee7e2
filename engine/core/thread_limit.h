// Lets jobs that run side by side each keep to a part of the cores.
#pragma once

namespace whet {

// While it lives, thread_count() is at most `most` on this thread. Other threads are not affected, so only a limit
// of 1, under which a job starts none, binds all of a job.
class ThreadLimit {
 public:
  explicit ThreadLimit(int most);
  ThreadLimit(const ThreadLimit&) = delete;
  ThreadLimit& operator=(const ThreadLimit&) = delete;
  ~ThreadLimit();

 private:
  int earlier_;
};

}  // namespace whet
