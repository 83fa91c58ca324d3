// This ESP32 wakes, sends a reading by ESP-NOW, and sleeps. It needs version 3 of Espressif's Arduino core.
#include <ESP32_NOW.h>
#include <WiFi.h>
#include "motepack.h"

const uint8_t CHANNEL = 1;
// Any gateway hears a broadcast. With the address that yours prints, the radio also retries a lost packet.
const uint8_t GATEWAY[6] = {0xff, 0xff, 0xff, 0xff, 0xff, 0xff};

struct Gateway : ESP_NOW_Peer {
  volatile bool isDone = false;
  Gateway() : ESP_NOW_Peer(GATEWAY, CHANNEL, WIFI_IF_STA, NULL) {}
  bool start(const uint8_t *payload, size_t length) { return add() && send(payload, length); }
  void onSent(bool) override { isDone = true; }
} gateway;

void setup() {
  // The header keeps the counter in memory that outlives deep sleep.
  mp_soil soil = {};
  soil.moisture = analogRead(A0);
  uint8_t payload[MP_SOIL_SIZE];
  size_t length = mp_soil_pack(&soil, payload, sizeof payload);

  WiFi.mode(WIFI_STA);
  while (!WiFi.STA.started()) delay(1);
  WiFi.setChannel(CHANNEL);
  // Sending only queues the packet, and sleep would lose it.
  if (ESP_NOW.begin() && gateway.start(payload, length))
    for (int ms = 0; ms < 100 && !gateway.isDone; ms++) delay(1);
  ESP.deepSleep(60 * 1000000ULL);
}

void loop() {}
