#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <thread>
#include <utility>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "core/count.h"

namespace domainome {

// Called on the main thread with the share of the work that is done. It stops
// the work by throwing.
using Report = std::function<void(double)>;

// What the threads of one run share: progress, and the reason to stop.
class Run {
 public:
  using Clock = std::chrono::steady_clock;
  struct Stopped {};

  Run(Count tasks, Report report) : tasks_(tasks), report_(std::move(report)) {}

  void check_in(double tasks_done, bool main_thread) {
    done_ += static_cast<Count>(tasks_done * parts_);
    if (stopped_) throw Stopped{};
    if (main_thread && Clock::now() > reported_ + interval_) {
      report_(as_real(done_) / (parts_ * as_real(tasks_)));
      reported_ = Clock::now();
    }
  }

  // Runs `work`, keeping the first exception of any thread for `rethrow`.
  template <class Work>
  void guard(Work work) {
    try {
      work();
    } catch (...) {
      if (!stopped_.exchange(true)) failure_ = std::current_exception();
    }
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static constexpr double parts_ = 1 << 24;
  static constexpr std::chrono::milliseconds interval_{100};
  Count tasks_;
  Report report_;
  std::atomic<Count> done_{0};
  std::atomic<bool> stopped_{false};
  std::exception_ptr failure_;
  Clock::time_point reported_ = Clock::now();
};

// One thread's line to its run. Effort is counted in units of about one move.
class Pulse {
 public:
  static constexpr Count period = Count{1} << 15U;

  Pulse(Run& run, bool main_thread) : run_(&run), main_thread_(main_thread) {}

  // Records effort, and the share of the current task that is done.
  void spend(Count effort, double share = 0) {
    budget_ -= effort;
    if (budget_ > 0) return;
    budget_ = period;
    const double done = std::max(told_, as_real(finished_) + share);
    run_->check_in(done - std::exchange(told_, done), main_thread_);
  }

  void finish_task() {
    ++finished_;
    spend(64);
  }

 private:
  Run* run_;
  bool main_thread_;
  Count budget_ = period;
  Count finished_ = 0;
  double told_ = 0;
};

#ifdef _OPENMP
inline int available_threads() { return omp_get_num_procs(); }
inline int thread_number() { return omp_get_thread_num(); }
#else
inline int available_threads() { return 1; }
inline int thread_number() { return 0; }
#endif

// Hands out the tasks 0 .. tasks - 1, a few at a time.
class TaskQueue {
 public:
  explicit TaskQueue(Count tasks)
      : tasks_(tasks), batch_(std::clamp<Count>(tasks / 256, 1, 64)) {}

  template <class Task>
  void drain(Pulse& pulse, Task task) {
    for (Count first = next_.fetch_add(batch_); first < tasks_;
         first = next_.fetch_add(batch_)) {
      for (Count i = first; i < std::min(first + batch_, tasks_); ++i) {
        task(i);
        pulse.finish_task();
      }
    }
  }

 private:
  Count tasks_;
  Count batch_;
  std::atomic<Count> next_{0};
};

// Calls work(queue, pulse) once on each thread. The first exception, from any
// thread or from `report`, stops them all and is thrown from here.
template <class Work>
void run_tasks(Count tasks, int threads, const Report& report, Work work) {
  Run run(tasks, report);
  TaskQueue queue(tasks);
  std::atomic<int> busy{0};
  const auto serve = [&] {
    const bool main_thread = thread_number() == 0;
    ++busy;
    run.guard([&] {
      Pulse pulse(run, main_thread);
      work(queue, pulse);
    });
    --busy;
    if (!main_thread) return;
    // With nothing left to do, the main thread still listens for interrupts.
    run.guard([&] {
      while (busy > 0) {
        std::this_thread::sleep_for(std::chrono::microseconds(50));
        run.check_in(0, true);
      }
    });
  };
  const auto team = std::min<Count>({threads, available_threads(), tasks});
  if (team > 1) {
#ifdef _OPENMP
#pragma omp parallel num_threads(static_cast <int>(team))
#endif
    serve();
  } else {
    serve();
  }
  run.rethrow();
}

// Calls task(i) for i below `tasks`, each of which takes about `effort`.
template <class Task>
void for_each_task(Count tasks, Count effort, int threads, const Report& report,
                   Task task) {
  run_tasks(tasks, threads, report, [&](TaskQueue& queue, Pulse& pulse) {
    queue.drain(pulse, [&](Count i) {
      task(i);
      pulse.spend(effort);
    });
  });
}

}  // namespace domainome
