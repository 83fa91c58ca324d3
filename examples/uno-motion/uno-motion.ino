// Streams an analog accelerometer on A0 to A2, such as an ADXL335, a thousand times a second.
#include <avr/sleep.h>
#include "motepack.h"

// Sending a packet takes longer than a millisecond, so a timer takes the readings, and they wait here.
const uint8_t QUEUE_SIZE = 16;
mp_motion_steps queue[QUEUE_SIZE];
volatile uint8_t taken = 0, sent = 0;
mp_motion_batch batch;

ISR(TIMER1_COMPA_vect, ISR_NOBLOCK) {
  // A reading that finds no room is left out, and the next packet's clock shows the gap.
  if ((uint8_t)(taken - sent) == QUEUE_SIZE) return;
  mp_motion_steps &reading = queue[taken % QUEUE_SIZE];
  reading.clock = micros();
  reading.x = analogRead(A0);
  reading.y = analogRead(A1);
  reading.z = analogRead(A2);
  taken++;
}

void transmit(const uint8_t *packet, size_t length) {
  mp_motion_frame(packet, length, Serial);
}

void setup() {
  Serial.begin(115200);
  // A conversion takes 26 µs with the ADC's clock at a 32nd of the chip's, and 104 µs without.
  ADCSRA = bit(ADEN) | bit(ADPS2) | bit(ADPS0);
  // Timer 1 counts at a 64th of the chip's clock, and starts again every millisecond.
  TCCR1A = 0;
  TCCR1B = bit(WGM12) | bit(CS11) | bit(CS10);
  OCR1A = F_CPU / 64 / 1000 - 1;
  TCNT1 = 0;
  TIMSK1 = bit(OCIE1A);
}

void loop() {
  // Any interrupt ends this sleep.
  while (sent == taken) sleep_mode();
  noInterrupts();
  mp_motion_steps reading = queue[sent++ % QUEUE_SIZE];
  interrupts();
  mp_motion_add_steps(&batch, &reading, transmit);
}
