import * as avr from "avr8js";
import { Power } from "./avr-power.ts";

export const CLOCK_HZ = 16_000_000;

/** Where the ATmega2560 differs from the ATmega328P. Vectors are word addresses. */
const MEGA = {
  timers: [
    { compAInterrupt: 0x2a, compBInterrupt: 0x2c, ovfInterrupt: 0x2e },
    { captureInterrupt: 0x20, compAInterrupt: 0x22, compBInterrupt: 0x24, ovfInterrupt: 0x28 },
    { compAInterrupt: 0x1a, compBInterrupt: 0x1c, ovfInterrupt: 0x1e },
  ],
  usart: { rxCompleteInterrupt: 0x32, dataRegisterEmptyInterrupt: 0x34, txCompleteInterrupt: 0x36 },
  adc: { adcInterrupt: 0x3a },
  spi: { spiInterrupt: 0x30 },
  twi: { twiInterrupt: 0x4e },
  eeprom: { eepromReadyInterrupt: 0x3c },
  watchdogInterrupt: 0x18,
};

export interface SimulatedChip {
  cpu: avr.CPU;
  usart: avr.AVRUSART;
  adc: avr.AVRADC;
  eeprom: avr.EEPROMMemoryBackend;
  power: Power;
  /** The I2C addresses that the sketch has called. None of them answers. */
  called: Set<number>;
  run(cycles: number): void;
}

/** Intel HEX, of which a sketch needs data records and the two kinds of base address. */
function flashOf(hex: string, size: number): Uint16Array {
  const flash = new Uint8Array(size);
  let base = 0;
  for (const [, digits] of hex.matchAll(/^:([\da-f]{10,})/gim)) {
    const record = Buffer.from(digits!, "hex");
    if (record[3] === 0) flash.set(record.subarray(4, -1), base + record.readUInt16BE(1));
    else if (record[3] === 2 || record[3] === 4) base = record.readUInt16BE(4) << (record[3] === 2 ? 4 : 16);
  }
  return new Uint16Array(flash.buffer);
}

/** avr8js forgets an unread byte when a sketch writes a control register, as each transmission does. A chip does not. */
function keepingReceivedBytes(cpu: avr.CPU, usart: avr.AVRUSART): avr.AVRUSART {
  const { UCSRA, UCSRB, UDR } = avr.usart0Config;
  const read = cpu.readHooks[UDR]!;
  const receive = usart.writeByte.bind(usart);
  let isUnread = false;
  usart.writeByte = (byte, hasArrived) => {
    if (hasArrived) isUnread = true;
    return receive(byte, hasArrived);
  };
  cpu.readHooks[UDR] = (address) => {
    isUnread = false;
    return read(address);
  };
  for (const register of [UCSRA, UCSRB]) {
    const write = cpu.writeHooks[register]!;
    cpu.writeHooks[register] = (...args) => {
      const isHandled = write(...args);
      if (isUnread) cpu.setInterruptFlag(usart["RXC"]);
      return isHandled;
    };
  }
  return usart;
}

function callsOn(twi: avr.AVRTWI): Set<number> {
  const called = new Set<number>();
  twi.eventHandler.connectToSlave = (address) => {
    called.add(address);
    twi.completeConnect(false);
  };
  return called;
}

/** An ATmega328P or ATmega2560 on avr8js, with nothing wired to its buses. `before` is the chip before a reset. */
export function avrChip(hex: string, mcu: string, clockHz = CLOCK_HZ, before?: SimulatedChip): SimulatedChip {
  const mega = mcu === "atmega2560" ? MEGA : undefined;
  const cpu = new avr.CPU(flashOf(hex, mega ? 1 << 18 : 1 << 15), mega ? 8192 + 256 : 2048);
  const ramStart = mega ? 0x200 : 0x100;
  if (before) cpu.data.set(before.cpu.data.subarray(ramStart), ramStart);
  for (const port of [avr.portBConfig, avr.portCConfig, avr.portDConfig]) new avr.AVRIOPort(cpu, port);
  [avr.timer0Config, avr.timer1Config, avr.timer2Config].forEach(
    (timer, i) => new avr.AVRTimer(cpu, { ...timer, ...mega?.timers[i] }),
  );
  new avr.AVRSPI(cpu, { ...avr.spiConfig, ...mega?.spi }, clockHz);
  const eeprom = before?.eeprom ?? new avr.EEPROMMemoryBackend(mega ? 4096 : 1024);
  new avr.AVREEPROM(cpu, eeprom, { ...avr.eepromConfig, ...mega?.eeprom });
  const power = new Power(cpu, clockHz, (mega ?? avr.watchdogConfig).watchdogInterrupt);
  return {
    cpu,
    usart: keepingReceivedBytes(cpu, new avr.AVRUSART(cpu, { ...avr.usart0Config, ...mega?.usart }, clockHz)),
    adc: new avr.AVRADC(cpu, { ...avr.adcConfig, ...mega?.adc }),
    eeprom,
    power,
    called: callsOn(new avr.AVRTWI(cpu, { ...avr.twiConfig, ...mega?.twi }, clockHz)),
    run: (cycles) => power.run(cycles),
  };
}
