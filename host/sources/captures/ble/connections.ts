import { LIMITS } from "../../../base/limits.ts";

// Bluetooth Core, Vol 3: Part A for L2CAP, and Part F for the attribute protocol.

/** A GATT notification or indication. */
export interface Notification {
  address: string;
  handle: number;
  value: Buffer;
}

const L2CAP_HEADER = 4;
const ATT_CHANNEL = 4;
const [NOTIFICATION, INDICATION] = [0x1b, 0x1d];
const ATT_NAMES = new Map([
  [0x0b, "GATT read"],
  [0x0d, "GATT read"],
  [0x12, "GATT write"],
  [0x52, "GATT write"],
]);
const INCOMPLETE = "incomplete L2CAP packet";

/** One direction of a connection, which joins the fragments of its packets. */
export class Channel {
  /** The last PDUs on the air, by which one that is sent again is known. */
  recent: string[] = [];
  private held: Buffer | undefined;

  /** What the fragment completes: a notification, or the name of something else. */
  push(fragment: Buffer, isStart: boolean, address: string): (Notification | string)[] {
    const cut = isStart && this.held ? [INCOMPLETE] : [];
    if (!isStart && !this.held) return ["stray L2CAP fragment"];
    const packet = Buffer.concat(isStart ? [fragment] : [this.held!, fragment]);
    const length = packet.length < L2CAP_HEADER ? Infinity : L2CAP_HEADER + packet.readUInt16LE();
    this.held = packet.length < length ? packet : undefined;
    if (this.held) return cut;
    return [...cut, packet.length > length ? INCOMPLETE : contentOf(packet, address)];
  }

  /** Gives up the packet that is not whole yet. */
  abandon(): string[] {
    const lost = this.held ? [INCOMPLETE] : [];
    this.held = undefined;
    return lost;
  }
}

function contentOf(packet: Buffer, address: string): Notification | string {
  if (packet.readUInt16LE(2) !== ATT_CHANNEL) return "other L2CAP packet";
  const opcode = packet[L2CAP_HEADER]!;
  if ((opcode !== NOTIFICATION && opcode !== INDICATION) || packet.length < L2CAP_HEADER + 3)
    return ATT_NAMES.get(opcode) ?? "other GATT packet";
  return { address, handle: packet.readUInt16LE(L2CAP_HEADER + 1), value: packet.subarray(L2CAP_HEADER + 3) };
}

export interface Connection {
  /** The peer's, or a stand-in where the capture starts after the connection did. */
  address: string;
  /** On the air: the initial value of its CRC, reflected. */
  crc?: number;
  channels: [Channel, Channel];
}

/** By a controller's handle, or on the air by the access address. */
export class Connections {
  private readonly open = new Map<number, Connection>();

  start(id: number, address = `connection-${id.toString(16)}`, crc?: number): Connection {
    const connection: Connection = { address, crc, channels: [new Channel(), new Channel()] };
    this.open.set(id, connection);
    if (this.open.size > LIMITS.nodes) this.open.delete(this.open.keys().next().value!);
    return connection;
  }

  find(id: number): Connection {
    return this.open.get(id) ?? this.start(id);
  }

  /** The names of what is left unfinished in one connection, or in all. */
  end(id?: number): string[] {
    return (id === undefined ? [...this.open.keys()] : [id]).flatMap((one) => {
      const lost = this.open.get(one)?.channels.flatMap((channel) => channel.abandon()) ?? [];
      this.open.delete(one);
      return lost;
    });
  }
}
