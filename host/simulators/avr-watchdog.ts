import type { CPU } from "avr8js";

const WDTCSR = 0x60;
const [WDIF, WDIE, WDP3, WDCE, WDE, WDP2_TO_0] = [0x80, 0x40, 0x20, 0x10, 0x08, 0x07];
const OSCILLATOR_HZ = 128_000;
const SHORTEST_TICKS = 2048;

/** The watchdog has its own oscillator, which runs while the chip's clock is stopped. avr8js's counts that clock. */
export class Watchdog {
  private readonly cpu: CPU;
  private readonly vector: number;
  private readonly seconds: () => number;
  private startedAt = 0;

  constructor(cpu: CPU, vector: number, seconds: () => number) {
    this.cpu = cpu;
    this.vector = vector;
    this.seconds = seconds;
    cpu.onWatchdogReset = () => (this.startedAt = seconds());
    cpu.writeHooks[WDTCSR] = (value) => {
      if (!this.isOn) this.startedAt = seconds();
      cpu.data[WDTCSR] = value & ~(WDIF | WDCE);
      return true;
    };
  }

  get isOn(): boolean {
    return !!(this.cpu.data[WDTCSR]! & (WDIE | WDE));
  }

  /** Raises its interrupt or asks for a reset, once its time is up. */
  check(): "interrupt" | "reset" | undefined {
    const control = this.cpu.data[WDTCSR]!;
    const doublings = ((control & WDP3) >> 2) | (control & WDP2_TO_0);
    const period = (SHORTEST_TICKS << doublings) / OSCILLATOR_HZ;
    if (!this.isOn || this.seconds() < this.startedAt + period) return undefined;
    this.startedAt += period;
    if (!(control & WDIE)) return "reset";
    this.cpu.setInterruptFlag({
      address: this.vector,
      flagRegister: WDTCSR,
      flagMask: WDIF,
      enableRegister: WDTCSR,
      enableMask: WDIE,
    });
    // With both set, the first time-out interrupts and the second resets.
    if (control & WDE) this.cpu.data[WDTCSR]! &= ~WDIE;
    return "interrupt";
  }
}
