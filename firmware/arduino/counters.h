/* An ESP32 starts afresh after deep sleep, and keeps only its RTC memory. */
#if defined(ESP_PLATFORM) || defined(ARDUINO_ARCH_ESP32) || defined(ESP32)
#ifndef RTC_DATA_ATTR
#include <esp_attr.h>
#endif
#define MOTEPACK_KEPT_IN_SLEEP RTC_DATA_ATTR
#else
#define MOTEPACK_KEPT_IN_SLEEP
#endif
