#if DBL_MANT_DIG == 53
static inline uint64_t motepack_f64_code(double x) {
  uint64_t code;
  memcpy(&code, &x, 8);
  return code;
}

static inline double motepack_f64(uint64_t code) {
  double x;
  memcpy(&x, &code, 8);
  return x;
}
#else
/* An AVR's double is a float. Going down it rounds, and what is below 1e-38 becomes 0. */
static inline uint64_t motepack_f64_code(double x) {
  uint32_t code = motepack_f32_code((float)x), size = code & 0x7fffffffUL;
  uint64_t sign = (uint64_t)(code >> 31) << 63;
  if (size < 0x800000UL) return sign;
  return sign | (((uint64_t)size << 29) + ((uint64_t)(size >= 0x7f800000UL ? 2047 - 255 : 1023 - 127) << 52));
}

static inline double motepack_f64(uint64_t code) {
  uint32_t sign = (uint32_t)(code >> 63) << 31;
  uint64_t size = code << 1 >> 1;
  if (size > (uint64_t)2047 << 52) return motepack_nan();
  if (size < (uint64_t)(1023 - 126) << 52) return motepack_f32(sign);
  size = (size - ((uint64_t)(1023 - 127) << 52) + 0xfffffffUL + (size >> 29 & 1)) >> 29;
  return motepack_f32(sign | (size < 0x7f800000UL ? (uint32_t)size : 0x7f800000UL));
}
#endif
