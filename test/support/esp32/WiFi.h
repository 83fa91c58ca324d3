// All of the stand-in is in ESP32_NOW.h.
