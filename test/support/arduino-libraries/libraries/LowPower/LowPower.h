// A stand-in for the LowPower library. It tells the test of each second, by a spare register, and sleeps for a millisecond.
#include <Arduino.h>

enum period_t { SLEEP_1S = 6 };
enum adc_t { ADC_OFF };
enum bod_t { BOD_OFF };

struct {
  void powerDown(period_t, adc_t, bod_t) {
    GPIOR2 = 1;
    delay(1);
  }
} LowPower;
