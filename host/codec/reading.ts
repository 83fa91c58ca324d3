export type Value = number | bigint | boolean | string | null | Value[] | Values;

export interface Values {
  [field: string]: Value;
}

/** What a packet's source knows of it: device, port, counter, rssi, snr… */
export type Meta = Record<string, string | number>;

export interface Reading {
  message: string;
  values: Values;
  /** ISO 8601. */
  time?: string;
  meta?: Meta;
  /** In hex, bytes after the message that are not zero padding. */
  extra?: string;
}

/** A payload as it was received. */
export interface Packet {
  bytes: Uint8Array;
  /** From a serial frame: names the message. */
  fingerprint?: number;
  /** The LoRaWAN port. */
  port?: number;
  time?: string;
  meta?: Meta;
  /** True if it starts with the header of a RadioHead driver. */
  hasRadioHead?: boolean;
  /** File and line, for errors. */
  where?: () => string;
}
