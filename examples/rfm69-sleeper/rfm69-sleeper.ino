// This node sends a reading and sleeps. It needs LowPowerLab's libraries RFM69 and LowPower.
// To change its interval, type `config interval=600 --to 5` into the monitor of rfm69-gateway.
#include <LowPower.h>
#include <RFM69.h>
#include "motepack.h"

const uint16_t NODE = 5, GATEWAY = 1;
RFM69 radio;
uint16_t interval = 60;

void setup() {
  radio.initialize(RF69_868MHZ, NODE, 100);
  // An RFM69HW or HCW also needs radio.setHighPower().
}

void loop() {
  mp_soil soil = {};
  soil.moisture = analogRead(A0);
  // This is how the laptop learns that a command has arrived.
  soil.interval = interval;
  uint8_t payload[MP_SOIL_SIZE];
  size_t length = mp_soil_pack(&soil, payload, sizeof payload);

  // The gateway's acknowledgement may hold a command.
  mp_config config;
  if (radio.sendWithRetry(GATEWAY, payload, length) && mp_config_unpack(&config, radio.DATA, radio.DATALEN))
    interval = config.interval;

  radio.sleep();
  for (uint16_t second = 0; second < interval; second++) LowPower.powerDown(SLEEP_1S, ADC_OFF, BOD_OFF);
}
