#include <float.h>

/* The nearest whole number from min to max. Halfway goes up. */
static inline int32_t motepack_nearest(float x, int32_t min, int32_t max) {
  int32_t whole;
  if (x <= (float)min) return min;
  if (x >= (float)max) return max;
  whole = (int32_t)x;
  x -= (float)whole;
  return whole + (x >= 0.5f) - (x < -0.5f);
}

static inline int64_t motepack_nearest_wide(double x, int64_t min, int64_t max) {
  int64_t whole;
  if (x <= (double)min) return min;
  if (x >= (double)max) return max;
  whole = (int64_t)x;
  x -= (double)whole;
  return whole + (x >= 0.5) - (x < -0.5);
}

static inline uint32_t motepack_f32_code(float x) {
  uint32_t code;
  memcpy(&code, &x, 4);
  return code;
}

static inline float motepack_f32(uint32_t code) {
  float x;
  memcpy(&x, &code, 4);
  return x;
}

static inline float motepack_nan(void) { return motepack_f32(0x7fc00000UL); }
