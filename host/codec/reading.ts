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
  /** What was passed over, such as an item whose tag the schema lacks. */
  warnings?: string[];
}

/** One of a reading's `warnings`, before it is text. */
export interface Warning {
  problem: string;
  advice?: string;
  /** For an item that the schema lacks: the same for each packet with that item, wherever it stands. */
  tag?: string;
}

export interface Advertised {
  tag: "company" | "service";
  id: number;
  name?: string;
}

/** A payload as it was received. */
export interface Packet {
  bytes: Uint8Array;
  /** Where a packet does not fill its last byte: a mask of the bits that never came, which are zeros. */
  missingBits?: number;
  /** From a serial frame: names the message. */
  fingerprint?: number;
  /** True if a gateway saw no other frame with that fingerprint: unless a schema has it, the frame is damaged. */
  isLone?: boolean;
  /** The LoRaWAN port. */
  port?: number;
  time?: string;
  meta?: Meta;
  /** Tells apart the gateways that publish to one topic. */
  gateway?: string;
  /** True if a gateway has named the node that sent it, in `meta.device`. */
  isAddressed?: boolean;
  /** True if nothing is wrapped around it, as with any packet that has a fingerprint. */
  isBare?: boolean;
  /** For a Bluetooth advertisement: the id that the bytes follow, and the name that its sender has given. */
  advertised?: Advertised;
  /** True for a whole LoRaWAN frame, as a gateway hears it, whose payload is encrypted. */
  isLorawanFrame?: boolean;
  /** What else its source calls the sender in `meta.device`, such as its DevEUI. */
  aliases?: string[];
  /** File and line, for errors. */
  where?: () => string;
}
