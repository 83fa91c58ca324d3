// This gateway relays packets with their sender and signal, and holds a command until its node wakes.
// It needs LowPowerLab's library RFM69, but no schema. Run `motepack monitor --schema FILE` with the node's.
#include <RFM69.h>
#include "motepack.h"

// Longer than any node sleeps. After that a command expires, so that it is not obeyed days later.
const uint32_t HOLD_MS = 3600000;

struct Held {
  uint16_t node;  // 0 if the place is free
  uint32_t since;
  uint8_t length, packet[RF69_MAX_DATA_LEN];
} held[4];

RFM69 radio;
motepack_relay_inbox inbox;

Held *heldFor(uint16_t node) {
  for (Held &one : held)
    if (one.node == node) return &one;
  return NULL;
}

void release(Held *one, const __FlashStringHelper *what) {
  Serial.print(F("the command for node "));
  Serial.print(one->node);
  Serial.println(what);
  one->node = 0;
}

bool hold(const motepack_command *command) {
  // The library's addresses have ten bits, and 0 is its broadcast.
  if (!command->device || command->device > 1023 || command->length > RF69_MAX_DATA_LEN) return false;
  Held *one = heldFor(command->device);
  if (one) release(one, F(" is replaced by a newer one"));
  else one = heldFor(0);
  if (!one) return false;
  one->node = command->device;
  one->since = millis();
  one->length = command->length;
  memcpy(one->packet, command->packet, command->length);
  return true;
}

void setup() {
  Serial.begin(115200);
  if (!radio.initialize(RF69_868MHZ, 1, 100)) Serial.println(F("no radio"));
  // An RFM69HW or HCW also needs radio.setHighPower().
}

void loop() {
  while (Serial.available()) motepack_relay_commands(&inbox, Serial.read(), hold, Serial);
  for (Held &one : held)
    if (one.node && millis() - one.since > HOLD_MS) release(&one, F(" has expired"));
  if (!radio.receiveDone()) return;

  // The node waits only 30 ms, so it is answered first. That clears what the driver has received.
  uint8_t packet[RF69_MAX_DATA_LEN], length = radio.DATALEN;
  if (length > sizeof packet) return;
  uint16_t node = radio.SENDERID;
  int rssi = radio.RSSI;
  memcpy(packet, radio.DATA, length);
  if (radio.ACKRequested()) {
    Held *one = node ? heldFor(node) : NULL;
    radio.sendACK(one ? one->packet : NULL, one ? one->length : 0);
    if (one) release(one, F(" went out in an acknowledgement"));
  }
  motepack_relay_from(packet, length, node, rssi, Serial);
}
