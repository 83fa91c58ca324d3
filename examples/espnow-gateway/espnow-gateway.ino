// This gateway relays ESP-NOW packets with their sender and signal. It needs version 3 of Espressif's Arduino core,
// but no schema. Run `motepack monitor --schema FILE` with the node's.
#include <ESP32_NOW.h>
#include <WiFi.h>
#include "motepack.h"

struct Heard {
  uint8_t mac[6], packet[ESP_NOW_MAX_DATA_LEN];
  int length, rssi;
};
QueueHandle_t queue;
volatile bool hasDropped;

// This runs in the Wi-Fi task, which must not wait for the serial line.
void hear(const esp_now_recv_info_t *info, const uint8_t *data, int length, void *) {
  Heard heard = {{}, {}, length, info->rx_ctrl->rssi};
  bool fits = length <= ESP_NOW_MAX_DATA_LEN;
  memcpy(heard.mac, info->src_addr, sizeof heard.mac);
  if (fits) memcpy(heard.packet, data, length);
  if (!fits || !xQueueSend(queue, &heard, 0)) hasDropped = true;
}

void setup() {
  Serial.begin(115200);
  queue = xQueueCreate(16, sizeof(Heard));
  WiFi.mode(WIFI_STA);
  while (!WiFi.STA.started()) delay(1);
  WiFi.setChannel(1);
  Serial.println(WiFi.macAddress());
  if (!ESP_NOW.begin()) Serial.println("no ESP-NOW");
  // No node is added as a peer, so this gets every packet.
  ESP_NOW.onNewPeer(hear, NULL);
}

void loop() {
  Heard heard;
  if (xQueueReceive(queue, &heard, portMAX_DELAY))
    motepack_relay_from(heard.packet, heard.length, heard.mac, heard.rssi, Serial);
  if (hasDropped) Serial.println("a packet was dropped");
  hasDropped = false;
}
