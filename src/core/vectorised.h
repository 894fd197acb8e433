// Running a loop on the widest instructions that the processor has.
#pragma once

// GCC for Windows misaligns the stack for AVX.
#if defined(__x86_64__) && !defined(_WIN32)
#define DOMAINOME_AVX2
#include <xmmintrin.h>
#endif

// Code gets AVX2 only where it is inlined into `with_avx2()`. GCC's `flatten`
// reaches all the way down, but clang's only one call deep, so each function on
// the way to an inner loop asks for it.
#define DOMAINOME_INLINE __attribute__((always_inline)) inline

namespace domainome {

#ifdef DOMAINOME_AVX2
template <class Work>
__attribute__((target("avx2,fma"), flatten)) void with_avx2(Work& work) {
  work();
}

// Subnormal numbers are slow, and here too small to matter.
class FlushToZero {
 public:
  FlushToZero() { _mm_setcsr(saved_ | 0x8040U); }
  ~FlushToZero() { _mm_setcsr(saved_); }
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;

 private:
  unsigned saved_ = _mm_getcsr();
};
#endif

// Runs `work`, compiled for this processor.
template <class Work>
void vectorised(Work work) {
#ifdef DOMAINOME_AVX2
  const FlushToZero flush;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    return with_avx2(work);
  }
#endif
  work();
}

}  // namespace domainome
