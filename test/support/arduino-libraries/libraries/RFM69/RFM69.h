// A stand-in for LowPowerLab's driver. Its air is two spare registers: GPIOR0 takes and gives bytes, and GPIOR1 says
// whether a packet waits. A packet is its length, its target, its sender, its flags, and then the payload.
#include <Arduino.h>

#define RF69_MAX_DATA_LEN 61
#define RF69_868MHZ 86

class RFM69 {
 public:
  uint8_t DATA[RF69_MAX_DATA_LEN + 1], DATALEN;
  uint16_t SENDERID;
  int16_t RSSI;

  bool initialize(uint8_t, uint16_t id, uint8_t = 1) { return (address = id); }
  void sleep() {}
  bool ACKRequested() { return flags == WANTS_ACK; }

  bool receiveDone() {
    DATALEN = SENDERID = RSSI = flags = 0;
    if (!GPIOR1) return false;
    DATALEN = GPIOR0;
    uint8_t target = GPIOR0;
    SENDERID = GPIOR0;
    flags = GPIOR0;
    for (uint8_t i = 0; i < DATALEN; i++) DATA[i] = GPIOR0;
    RSSI = -67;
    return target == address;
  }

  bool sendWithRetry(uint16_t to, const void *buffer, uint8_t size) {
    for (uint8_t tries = 3; tries--;) {
      transmit(to, buffer, size, WANTS_ACK);
      for (uint32_t start = millis(); millis() - start < 30;)
        if (receiveDone() && SENDERID == to && flags == IS_ACK) return true;
    }
    return false;
  }

  // The real one listens before it talks, and that clears the length of what it had received.
  void sendACK(const void *buffer = "", uint8_t size = 0) {
    DATALEN = flags = 0;
    transmit(SENDERID, buffer, size, IS_ACK);
  }

 private:
  enum { WANTS_ACK = 0x40, IS_ACK = 0x80 };
  uint8_t address, flags;

  void transmit(uint8_t to, const void *buffer, uint8_t size, uint8_t control) {
    const uint8_t head[] = {size, to, address, control};
    for (uint8_t byte : head) GPIOR0 = byte;
    for (uint8_t i = 0; i < size; i++) GPIOR0 = ((const uint8_t *)buffer)[i];
  }
};
