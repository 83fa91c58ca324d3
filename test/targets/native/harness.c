/* A bare Cortex-M under QEMU. It reads some memory and a call from one pipe, makes the call, and writes the
 * result and the memory to another. The pipes are reached by Arm's semihosting. */
#include <stdint.h>

enum { OPEN = 1, WRITE = 5, READ = 6, EXIT = 0x18, READ_BINARY = 1, WRITE_BINARY = 5 };

static uint32_t ask(uint32_t operation, uint32_t a, const void *b, uint32_t c) {
  uint32_t block[] = {a, (uint32_t)b, c};
  register uint32_t r0 __asm__("r0") = operation;
  register uint32_t *r1 __asm__("r1") = block;
  __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
  return r0;
}

static void stop(void) {
  for (;;) ask(EXIT, 0, 0, 0);
}

static void move(uint32_t operation, uint32_t pipe, void *bytes, uint32_t length) {
  while (length) {
    uint32_t left = ask(operation, pipe, bytes, length);
    if (left >= length) stop();
    bytes = (uint8_t *)bytes + length - left;
    length = left;
  }
}

void start(void) {
  uint32_t in = ask(OPEN, (uint32_t) "in", (void *)READ_BINARY, 2);
  uint32_t out = ask(OPEN, (uint32_t) "out", (void *)WRITE_BINARY, 3);
  /* Trap what is not aligned, as a Cortex-M0 always does. */
  *(volatile uint32_t *)0xe000ed14 |= 8;
  for (;;) {
    struct {
      void *memory;
      uint32_t length;
      int (*entry)(int, int, int, int);
      int a, b, c, d;
    } call;
    move(READ, in, &call, sizeof call);
    move(READ, in, call.memory, call.length);
    int result = call.entry(call.a, call.b, call.c, call.d);
    move(WRITE, out, &result, 4);
    move(WRITE, out, call.memory, call.length);
  }
}

/* The stack has the first kilobyte of RAM, and faults below it. A fault stops QEMU. */
__attribute__((section(".vectors"), used)) static const void *const vectors[] = {(void *)0x20000400, start, stop, stop};
