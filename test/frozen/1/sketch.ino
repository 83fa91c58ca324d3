#include "motepack.h"

mp_trace_batch batch;
motepack_inbox inbox;

void frame(const uint8_t *packet, size_t length) { mp_trace_frame(packet, length, Serial); }
void hear(uint8_t byte, void *) { motepack_read(&inbox, byte); }
void relay(const uint8_t *packet, size_t length) {
  mp_trace first;
  if (mp_trace_unpack_at(&first, packet, length, 0)) motepack_relay(packet, length, Serial);
}

void setup() {
  Serial.begin(115200);
  mp_station station = {3, 0, -1.3, -2.25, true, MP_STATION_MODE_RUN, 0.5, "0042", {{-1, 7}}, 1, {0xbe, 0xef}, "Tö"};
  mp_station_send(&station, Serial);

  uint8_t payload[MP_STATION_SIZE];
  mp_station_steps steps;
  mp_station_frame(payload, mp_station_pack(&station, payload, sizeof payload), hear, NULL);
  if (mp_station_receive_steps(&steps, &inbox) && steps.temperature != MP_STATION_TEMPERATURE_NONE && mp_station_unpack(&station, payload, sizeof payload)) {
    mp_station_send_steps(&steps, Serial);
  }

  const float depths[] = {5, 5.01, 4.99, 5, 9, 0, 9, 0};
  for (float depth : depths) {
    mp_trace trace = {0, depth};
    mp_trace_add(&batch, &trace, frame);
  }
  mp_trace_flush(&batch, relay);
}

void loop() {}
