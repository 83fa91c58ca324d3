// Needs the RadioHead library, and no schema: motepack monitor --schema FILE decodes what it relays.
#include <RH_ASK.h>
#include <SPI.h>
#include "motepack.h"

RH_ASK radio;

void setup() {
  Serial.begin(9600);
  if (!radio.init()) Serial.println(F("no radio"));
}

void loop() {
  uint8_t packet[RH_ASK_MAX_MESSAGE_LEN];
  uint8_t length = sizeof packet;
  if (radio.recv(packet, &length)) motepack_relay(packet, length, Serial);
}
