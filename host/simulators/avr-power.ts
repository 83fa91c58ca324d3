import { avrInstruction, type CPU } from "avr8js";
import { Watchdog } from "./avr-watchdog.ts";

const SLEEP = 0x9588;
const JUMP_TO_ITSELF = 0xcfff;
const [SMCR, TIMSK0, TIMSK1, TIMSK2, ADCSRA, UCSR0B] = [0x53, 0x6e, 0x6f, 0x70, 0x7a, 0xc1];
const [SE, TOIE0, ADEN, ADSC, ADIE, UDRIE0] = [0x01, 0x01, 0x80, 0x40, 0x08, 0x20];
const [IDLE, ADC_NOISE_REDUCTION, POWER_DOWN, STANDBY] = [0, 1, 2, 6];
/** The watchdog is looked at this often. Its shortest time is 16 ms. */
const STRETCHES_A_SECOND = 1000;
const DOZE_CYCLES = 8;

/** Why a chip will do nothing more. */
export type Standstill = "asleep" | "looping";

/** Runs a chip's instructions, with the sleep modes that avr8js lacks. */
export class Power {
  /** True once the watchdog has run out. The chip then waits to be made anew. */
  wantsReset = false;
  private readonly cpu: CPU;
  private readonly clockHz: number;
  private readonly watchdog: Watchdog;
  /** Time for which the clock was stopped, as cycles. */
  private stoppedCycles = 0;
  private sleepMode: number | undefined;
  private timerMasks: [register: number, mask: number][] = [];

  constructor(cpu: CPU, clockHz: number, watchdogVector: number) {
    this.cpu = cpu;
    this.clockHz = clockHz;
    this.watchdog = new Watchdog(cpu, watchdogVector, () => this.now / clockHz);
  }

  private get now(): number {
    return this.cpu.cycles + this.stoppedCycles;
  }

  private get isClockStopped(): boolean {
    return this.sleepMode === POWER_DOWN || this.sleepMode === STANDBY;
  }

  get standstill(): Standstill | undefined {
    const { data, progMem, pc } = this.cpu;
    if (this.watchdog.isOn) return undefined;
    if (this.isClockStopped) return "asleep";
    // The core's own timer only counts milliseconds.
    const otherTimers = (data[TIMSK0]! & ~TOIE0) | data[TIMSK1]! | data[TIMSK2]!;
    const hasWork = otherTimers || data[ADCSRA]! & ADIE || data[UCSR0B]! & UDRIE0;
    return progMem[pc] === JUMP_TO_ITSELF && !hasWork ? "looping" : undefined;
  }

  /** Lets the time of so many cycles pass. */
  run(cycles: number): void {
    for (const end = this.now + cycles; this.now < end && !this.wantsReset;) {
      const stretch = Math.min(end - this.now, this.clockHz / STRETCHES_A_SECOND);
      if (this.sleepMode === undefined) this.execute(stretch);
      else if (this.isClockStopped) this.stoppedCycles += stretch;
      else this.doze(stretch);
      const timeOut = this.watchdog.check();
      if (timeOut === "reset") this.wantsReset = true;
      if (timeOut === "interrupt" && this.sleepMode !== undefined) {
        this.wake();
        this.cpu.tick();
      }
    }
  }

  private execute(cycles: number): void {
    const { cpu } = this;
    for (const end = cpu.cycles + cycles; cpu.cycles < end; cpu.tick()) {
      const isSleep = cpu.progMem[cpu.pc] === SLEEP;
      avrInstruction(cpu);
      if (isSleep && cpu.data[SMCR]! & SE) return this.fallAsleep();
    }
  }

  private fallAsleep(): void {
    const { cpu } = this;
    this.sleepMode = (cpu.data[SMCR]! >> 1) & 7;
    if (this.sleepMode === IDLE || this.isClockStopped) return;
    // In the other modes timer 2 and the converter run on, and timers 0 and 1 wake nothing.
    this.timerMasks = [TIMSK0, TIMSK1].map((register) => [register, cpu.data[register]!]);
    for (const [register] of this.timerMasks) cpu.writeData(register, 0);
    if (this.sleepMode === ADC_NOISE_REDUCTION && cpu.data[ADCSRA]! & ADEN)
      cpu.writeData(ADCSRA, cpu.data[ADCSRA]! | ADSC);
  }

  private doze(cycles: number): void {
    const { cpu } = this;
    const { pc } = cpu;
    for (const end = cpu.cycles + cycles; cpu.cycles < end && cpu.pc === pc; cpu.tick())
      cpu.cycles += DOZE_CYCLES;
    if (cpu.pc !== pc) this.wake();
  }

  private wake(): void {
    this.sleepMode = undefined;
    for (const [register, mask] of this.timerMasks.splice(0)) this.cpu.writeData(register, mask);
  }
}
