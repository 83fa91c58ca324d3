// A stand-in for what the examples use of Espressif's Arduino core, for a computer. A node's air is its standard
// output, and a gateway's is its standard input. A packet goes out only while the sketch waits.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

#define ESP_NOW_MAX_DATA_LEN 250
enum { A0, WIFI_STA, WIFI_IF_STA, portMAX_DELAY };
struct wifi_pkt_rx_ctrl_t { signed rssi : 8; };
struct esp_now_recv_info_t { uint8_t *src_addr, *des_addr; wifi_pkt_rx_ctrl_t *rx_ctrl; };
struct ESP_NOW_Peer;
ESP_NOW_Peer *sender;
std::string queued;

struct {
  bool hasBegun;
  void (*hear)(const esp_now_recv_info_t *, const uint8_t *, int, void *);
  bool begin() { return hasBegun = true; }
  void onNewPeer(decltype(hear) callback, void *) { hear = callback; }
} ESP_NOW;

struct ESP_NOW_Peer {
  virtual void onSent(bool) {}

 protected:
  ESP_NOW_Peer(const uint8_t *, uint8_t, int, const uint8_t *) {}
  bool add() { return ESP_NOW.hasBegun && (sender = this); }
  size_t send(const uint8_t *data, int length) { return sender ? queued.assign((const char *)data, length).size() : 0; }
};

struct { struct { bool started() { return true; } } STA; void mode(int) {} void setChannel(int) {} const char *macAddress() { return "24:6F:28:00:00:01"; } } WiFi;
struct Port { void begin(long) {} void write(uint8_t byte) { putchar(byte); } void println(const char *line) { puts(line); } } Serial;
struct Chip { void deepSleep(uint64_t) { exit(0); } } ESP;
int analogRead(int) { return 3000; }
void delay(int) {
  if (fwrite(queued.data(), 1, queued.size(), stdout)) sender->onSent(true);
  queued.clear();
}

typedef std::string *QueueHandle_t;
QueueHandle_t xQueueCreate(int, size_t size) { return new std::string(size, 0); }
bool xQueueSend(QueueHandle_t queue, const void *item, int) { return memcpy(&(*queue)[0], item, queue->size()); }
bool xQueueReceive(QueueHandle_t queue, void *item, int) { return memcpy(item, queue->data(), queue->size()); }

void setup(), loop();
int main() {
  setup();
  uint8_t packet[ESP_NOW_MAX_DATA_LEN], mac[] = {0x24, 0x6f, 0x28, 0x0a, 0x00, 0xfc};
  wifi_pkt_rx_ctrl_t signal = {-58};
  esp_now_recv_info_t info = {mac, NULL, &signal};
  ESP_NOW.hear(&info, packet, fread(packet, 1, sizeof packet, stdin), NULL);
  loop();
}
