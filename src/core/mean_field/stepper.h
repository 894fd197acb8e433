#pragma once

#include <algorithm>
#include <armadillo>
#include <cmath>
#include <functional>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "core/count.h"
#include "core/mean_field/extrapolation.h"

namespace domainome {

// Chooses steps in x = log n that keep the error within a tolerance. It calls
//   system.attempt(x, h, y, trial)   to make a step, and give its error;
//   system.admit(y, trial)           1 if the trial stands, else the share of
//                                    the step to try again.
class Stepper {
 public:
  Stepper(double tolerance, Count max_steps, std::function<void()> poll)
      : tolerance_(tolerance), steps_left_(max_steps), poll_(std::move(poll)) {}

  // Takes y from x to `end`.
  template <class System>
  void advance(System& system, arma::vec& y, double x, double end) {
    while (x < end) {
      // What is left is cut into equal steps, so that the last is no sliver.
      const double steps = std::ceil((end - x) / step_);
      const double h = (end - x) / steps;
      if (steps_left_-- <= 0) fail("it needs more than `max_steps` steps", x);
      if (steps > 1 && x + h == x) fail("its step shrank to nothing", x);
      spend(static_cast<Count>(y.n_elem));
      const double error = system.attempt(x, h, y, trial_) / tolerance_;
      const double factor = 0.9 * std::pow(error, -1.0 / lanes);
      if (!(error <= 1)) {
        step_ = h * (factor > 0.2 ? factor : 0.2);
      } else if (const double share = system.admit(y, trial_); share < 1) {
        step_ = h * share;
      } else {
        y.swap(trial_);
        x = steps > 1 ? x + h : end;
        step_ = factor < 1 ? h * factor
                           : std::max(step_, h * std::min(factor, 4.0));
      }
    }
    // The limit is on the integration, not on the number of outputs.
    ++steps_left_;
  }

 private:
  void spend(Count effort) {
    effort_ += effort + 32;
    if (effort_ < 100000) return;
    effort_ = 0;
    poll_();
  }

  [[noreturn]] static void fail(const char* cause, double x) {
    std::ostringstream message;
    message << "The integration stopped at n = " << std::exp(x) << ": " << cause
            << ".";
    throw std::runtime_error(message.str());
  }

  double tolerance_;
  Count steps_left_;
  std::function<void()> poll_;
  Count effort_ = 0;
  double step_ = 0.3;
  arma::vec trial_;
};

}  // namespace domainome
