import { largestPacket, type Message } from "./layout.ts";

export const MAC_COMMAND_BYTES = 15;
/** MHDR, FHDR with no options, FPort and MIC. */
const LORAWAN_OVERHEAD_BYTES = 13;
const PREAMBLE_SYMBOLS = 8 + 4.25;
const MS_IN_A_DAY = 86_400_000;

/** An uplink at its largest, by the formula of Semtech's SX1276 datasheet: explicit header, CRC, coding rate 4/5. */
export function airtimeOf(message: Message): { milliseconds: number; packetsPerDay?: number } | undefined {
  if (!message.radio?.lora) return undefined;
  const { spreading, kHz, dutyCycle } = message.radio.lora;
  const symbolMs = 2 ** spreading / kHz;
  const bitsInABlock = 4 * (symbolMs > 16 ? spreading - 2 : spreading);
  const bits = 8 * (largestPacket(message) + LORAWAN_OVERHEAD_BYTES) - 4 * spreading + 28 + 16;
  const milliseconds = Number(
    ((PREAMBLE_SYMBOLS + 8 + 5 * Math.ceil(bits / bitsInABlock)) * symbolMs).toFixed(3),
  );
  return { milliseconds, packetsPerDay: dutyCycle && Math.floor((dutyCycle * MS_IN_A_DAY) / milliseconds) };
}
