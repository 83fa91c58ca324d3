/** A Uint8Array on a board; a plain array on a LoRaWAN server, where ES5 has nothing else. */
export interface Bytes {
  readonly length: number;
  [index: number]: number;
  indexOf(byte: number): number;
}
