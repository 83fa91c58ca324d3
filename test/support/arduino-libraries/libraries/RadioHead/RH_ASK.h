// A stand-in for RadioHead's driver. Its air is the serial line: a length, then the payload.
#include <Arduino.h>

#define RH_ASK_MAX_MESSAGE_LEN 60

class RH_ASK {
 public:
  bool init() { return true; }
  bool waitPacketSent() { return true; }

  bool send(const uint8_t *data, uint8_t length) {
    Serial.write(length);
    return Serial.write(data, length) == length;
  }

  bool recv(uint8_t *buffer, uint8_t *length) {
    if (!Serial.available()) return false;
    uint8_t sent = Serial.read();
    *length = Serial.readBytes(buffer, min(sent, *length));
    return true;
  }
};
