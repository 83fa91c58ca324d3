/* A frame's body in three pieces, so that a gateway needs no room to copy a packet. */
typedef struct {
  uint8_t head[11], head_length, check[4];
  const uint8_t *payload;
  size_t length;
} motepack_pieces;

static inline uint8_t motepack_piece_byte(const motepack_pieces *p, size_t at) {
  if (at < p->head_length) return p->head[at];
  at -= p->head_length;
  return at < p->length ? p->payload[at] : p->check[at - p->length];
}

/* Puts the signal after the address that the head holds, and seals it all. Gives the body's length. */
static inline size_t motepack_seal_pieces(motepack_pieces *p, int rssi, uint32_t fingerprint) {
  uint16_t hundredths = rssi && rssi > -327 && rssi < 327 ? (uint16_t)(100 * rssi) : 0x8000;
  uint32_t crc = 0xffffffffUL;
  size_t at;
  uint8_t i = (uint8_t)(1 + (p->head[0] & 127));
  p->head[i++] = (uint8_t)hundredths;
  p->head[i++] = (uint8_t)(hundredths >> 8);
  p->head[i++] = 0;
  p->head[i++] = 0x80;
  p->head_length = i;
  for (at = 0; at < p->head_length + p->length; at++) {
    crc ^= motepack_piece_byte(p, at);
    for (i = 0; i < 8; i++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320UL : 0);
  }
  crc = ~crc ^ fingerprint;
  for (i = 0; i < 4; i++, crc >>= 8) p->check[i] = (uint8_t)crc;
  return at + 4;
}

static inline void motepack_pieces_text(const motepack_pieces *p, size_t end, motepack_write write, void *context) {
  uint16_t bits = 0;
  uint8_t held = 0;
  size_t at, padding = (3 - end % 3) % 3;
  write('~', context);
  for (at = 0; at < end; at++) {
    bits = (uint16_t)(bits << 8 | motepack_piece_byte(p, at));
    for (held = (uint8_t)(held + 8); held >= 6;) {
      held = (uint8_t)(held - 6);
      write(motepack_base64_digit(bits >> held & 63), context);
    }
  }
  if (held) write(motepack_base64_digit(bits << (6 - held) & 63), context);
  while (padding--) write('=', context);
  write('\n', context);
}

static inline void motepack_pieces_cobs(const motepack_pieces *p, size_t end, motepack_write write, void *context) {
  size_t at = 0;
  write(0, context);
  for (;;) {
    uint8_t code = 1;
    size_t stop = at;
    for (; code < 255 && stop < end && motepack_piece_byte(p, stop); stop++) code++;
    write(code, context);
    for (; at < stop; at++) write(motepack_piece_byte(p, at), context);
    if (at == end) break;
    if (code < 255) at++;
  }
  write(0, context);
}

static inline void motepack_print(const char *in_flash, motepack_write write, void *context) {
  uint8_t byte;
  for (; (byte = (uint8_t)MOTEPACK_BYTE_FROM_FLASH(*in_flash)) != 0; in_flash++) write(byte, context);
}

/* Gives a command and its address to the handler, and tells the computer whether that has taken it. */
static inline void motepack_hand_on(const uint8_t *payload, size_t length, motepack_take_command take,
                                    motepack_write write, void *context) {
  static const char taken[] MOTEPACK_IN_FLASH = "motepack: taken for a node\n";
  static const char refused[] MOTEPACK_IN_FLASH = "motepack: not taken for a node\n";
  uint8_t i, end = (uint8_t)(payload[0] - 127);
  bool is_mac = end == 7, is_whole = end > 1 && (end < 6 || is_mac) && end <= length;
  motepack_command command;
  if (is_whole) {
    command.packet = payload + end;
    command.length = length - end;
    command.mac = is_mac ? payload + 1 : NULL;
    command.device = is_mac ? MOTEPACK_NO_DEVICE : 0;
    for (i = 1; !is_mac && i < end; i++) command.device = command.device << 8 | payload[i];
  }
  motepack_print(is_whole && take(&command) ? taken : refused, write, context);
}
