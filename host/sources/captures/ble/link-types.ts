import {
  addressAt,
  ADVERTISING_CRC,
  fromAir,
  fromEvent,
  LE_META_EVENT,
  passesCrc,
  type Advertisement,
} from "../../../links/ble/advertising.ts";
import type { Connections, Notification } from "./connections.ts";
import { fromLoraTap, type LoraPacket } from "./loratap.ts";

/** What a record holds. A string is the name of something that is not read. */
export type Content = Advertisement | Notification | LoraPacket | string;

/** As tcpdump numbers them. */
export const LINK = {
  H4: 187,
  H4_WITH_DIRECTION: 201,
  AIR: 251,
  MONITOR: 254,
  AIR_WITH_RADIO: 256,
  LORATAP: 270,
  NORDIC: 272,
};

const H4 = { COMMAND: 1, DATA: 2, EVENT: 4 };
/** The opcodes of BlueZ's monitor: a command, an event, and data that is sent and received. */
const H4_BY_OPCODE = [0, 0, H4.COMMAND, H4.EVENT, H4.DATA, H4.DATA];
const DISCONNECTED = 0x05;
/** LE Connection Complete, and its two enhanced forms. */
const CONNECTED = [0x01, 0x0a, 0x29];
const ADVERTISING_ACCESS_ADDRESS = 0x8e89bed6;
const CONNECT_IND = 5;
const LLID = { START: 2, CONTROL: 3 };

interface Hci {
  type: number | undefined;
  isSent?: boolean;
  adapter?: number;
}

function fromHci(bytes: Buffer, { type, isSent, adapter = 0 }: Hci, connections: Connections): Content[] {
  const idAt = (at: number): number => 0x1000 * adapter + (bytes.readUInt16LE(at) & 0xfff);
  if (type === H4.EVENT) {
    const advertisements = fromEvent(bytes);
    if (advertisements.length) return advertisements;
    if (bytes[0] === DISCONNECTED && bytes.length >= 5 && !bytes[2])
      return [...connections.end(idAt(3)), "HCI event"];
    if (bytes[0] === LE_META_EVENT && CONNECTED.includes(bytes[2]!) && bytes.length >= 14 && !bytes[3])
      connections.start(idAt(4), addressAt(bytes, 8));
    return ["HCI event"];
  }
  if (type !== H4.DATA || bytes.length < 4) return [type === H4.COMMAND ? "HCI command" : "other HCI record"];
  const { address, channels } = connections.find(idAt(0));
  const isStart = ((bytes[1]! >> 4) & 3) !== 1;
  const found = channels[isSent ? 1 : 0].push(bytes.subarray(4, 4 + bytes.readUInt16LE(2)), isStart, address);
  return found.map((one) => (isSent && typeof one !== "string" ? "sent notification" : one));
}

/** What a sniffer says of a packet. */
interface Radio {
  rssi?: number;
  passedCrc?: boolean;
  /** Coded PHY has one more byte before the header. */
  isCoded?: boolean;
  isFromCentral?: boolean;
}

function reflected(crc: number): number {
  return parseInt([...crc.toString(2).padStart(24, "0")].reverse().join(""), 2);
}

function fromDataChannel(id: number, pdu: Buffer, radio: Radio, connections: Connections): Content[] {
  const { address, crc, channels } = connections.find(id);
  const channel = channels[radio.isFromCentral ? 1 : 0];
  const payload = pdu.subarray(2, 2 + pdu[1]!);
  if (payload.length < pdu[1]! || !(radio.passedCrc ?? (crc === undefined || passesCrc(pdu, crc))))
    return ["damaged link-layer packet"];
  // A PDU that is sent again has the same sequence bit. With no direction, the two sides' PDUs alternate.
  const identity = `${pdu[0]! & 0x0b} ${payload.toString("hex")}`;
  const isRepeat = channel.recent.includes(identity);
  channel.recent = [identity, ...(radio.isFromCentral === undefined ? channel.recent.slice(0, 1) : [])];
  if (!payload.length || (pdu[0]! & 3) === LLID.CONTROL) return ["link-layer packet"];
  if (isRepeat) return ["retransmission"];
  const found = channel.push(payload, (pdu[0]! & 3) === LLID.START, address);
  return found.map((one) => (radio.isFromCentral && typeof one !== "string" ? "sent notification" : one));
}

function fromSniffer(bytes: Buffer, radio: Radio, connections: Connections): Content[] {
  const pdu = bytes.subarray(radio.isCoded ? 5 : 4);
  if (pdu.length < 2) return ["damaged link-layer packet"];
  const id = bytes.readUInt32LE();
  if (id !== ADVERTISING_ACCESS_ADDRESS) return fromDataChannel(id, pdu, radio, connections);
  if (
    (pdu[0]! & 15) === CONNECT_IND &&
    pdu.length >= 21 &&
    (radio.passedCrc ?? passesCrc(pdu, ADVERTISING_CRC))
  )
    connections.start(pdu.readUInt32LE(14), addressAt(pdu, 8), reflected(pdu.readUIntLE(18, 3)));
  const advertisements = fromAir(pdu, radio.rssi, radio.passedCrc);
  return advertisements.length ? advertisements : ["link-layer packet"];
}

function radioHeader(bytes: Buffer): Radio {
  const flags = bytes.length < 10 ? 0 : bytes.readUInt16LE(8);
  const direction = (flags >> 7) & 7;
  return {
    rssi: flags & 2 ? bytes.readInt8(1) : undefined,
    passedCrc: flags & 0x400 ? !!(flags & 0x800) : undefined,
    isCoded: flags >> 14 === 2,
    isFromCentral: direction === 2 || direction === 3 ? direction === 2 : undefined,
  };
}

function nordicHeader({ 8: flags = 0, 10: rssi = 0 }: Buffer): Radio {
  return {
    rssi: -rssi,
    passedCrc: !!(flags & 1),
    isCoded: ((flags >> 4) & 7) === 2,
    isFromCentral: !!(flags & 2),
  };
}

export function contentsOf(linkType: number, bytes: Buffer, connections: Connections): Content[] {
  switch (linkType) {
    case LINK.H4:
      return fromHci(bytes.subarray(1), { type: bytes[0] }, connections);
    case LINK.H4_WITH_DIRECTION:
      return fromHci(bytes.subarray(5), { type: bytes[4], isSent: !(bytes[3]! & 1) }, connections);
    case LINK.MONITOR: {
      const type = bytes[2] ? undefined : H4_BY_OPCODE[bytes[3]!];
      return fromHci(bytes.subarray(4), { type, isSent: bytes[3] === 4, adapter: bytes[1] }, connections);
    }
    case LINK.AIR:
      return fromSniffer(bytes, {}, connections);
    case LINK.AIR_WITH_RADIO:
      return fromSniffer(bytes.subarray(10), radioHeader(bytes), connections);
    case LINK.NORDIC:
      return fromSniffer(bytes.subarray(17), nordicHeader(bytes), connections);
    case LINK.LORATAP:
      return [fromLoraTap(bytes)];
    default:
      return [`link type ${linkType} record`];
  }
}
