// A Writer writes files while the next steps run.
#pragma once

#include <functional>
#include <future>

namespace shockmix {

/// Returns true on a GPU, unless SHOCKMIX_WRITER says otherwise. Throws InputError for a word that it does not know.
bool wants_writer_thread();

/// Does one job at a time, in order, on a thread of its own or in line. What the jobs use (HDF5, the folder) is the
/// caller's again only after wait(). A job's exception comes out of the next call, before any later job has started.
class Writer {
 public:
  using Job = std::function<void()>;

  explicit Writer(bool threaded) : threaded_(threaded) {}

  /// `prepare` runs on the caller's thread. If its argument is true, it copies `bytes` to the host and gives a job
  /// that reads only that copy. If not, the job runs in line, and may read the device.
  void write(double bytes, const std::function<Job(bool copy)>& prepare);
  void wait();
  /// Calls wait() if the job has ended, and else does nothing.
  void poll();

 private:
  bool start(double bytes, const std::function<Job(bool)>& prepare);

  bool threaded_, warned_ = false;
  std::future<void> running_;  // Its destructor waits for the job.
};

}  // namespace shockmix
