// Writes BLE captures from the formats' definitions. tshark, not this file, says what they hold.

const bytes = (...parts) =>
  Buffer.concat(parts.map((part) => Buffer.from(typeof part === "number" ? [part] : part)));
const little = (size, value) =>
  Buffer.from(
    BigInt(value)
      .toString(16)
      .padStart(2 * size, "0"),
    "hex",
  ).reverse();
const big = (size, value) => little(size, value).reverse();
const addressOf = ({ address }) => Buffer.from(address.replaceAll(":", ""), "hex").reverse();

function dataOf({ company, hex, name }) {
  if (name) return bytes(1 + name.length, 9, name);
  return bytes([2, 1, 6], 3 + hex.length / 2, 0xff, little(2, company), Buffer.from(hex, "hex"));
}

/** The shift register of Vol 6 Part B 3.1.1, whose position 23 is sent first. */
function crcOf(pdu) {
  let register = 0x555555;
  for (let bit = 0; bit < 8 * pdu.length; bit++) {
    const feedback = ((register >> 23) ^ (pdu[bit >> 3] >> (bit & 7))) & 1;
    register = ((register << 1) & 0xffffff) ^ (feedback ? 0x00065b : 0);
  }
  return little(3, `0b${[...register.toString(2).padStart(24, "0")].reverse().join("")}`);
}

function onAir(advert) {
  const pdu = bytes(0x42, 6 + dataOf(advert).length, addressOf(advert), dataOf(advert));
  const crc = crcOf(pdu);
  if (advert.isDamaged) pdu[pdu.length - 1] ^= 1;
  return bytes(little(4, 0x8e89bed6), pdu, crc);
}

function event(advert, isExtended) {
  const data = dataOf(advert);
  const report = isExtended
    ? bytes(
        [0x0d, 1, 0x10, 0, 1],
        addressOf(advert),
        [1, 0, 255, 127, advert.rssi],
        Buffer.alloc(9),
        data.length,
        data,
      )
    : bytes([2, 1, 3, 1], addressOf(advert), data.length, data, advert.rssi);
  return bytes(0x3e, report.length, report);
}

const LINKS = {
  187: (advert) => bytes(4, event(advert)),
  201: (advert) => bytes(big(4, 1), 4, event(advert, true)),
  251: onAir,
  254: (advert) => bytes(big(2, 0), big(2, 3), event(advert)),
  256: (advert) => bytes([0, advert.rssi, 0, 0], little(4, 0x8e89bed6), little(2, 0x13), onAir(advert)),
  272: (advert) =>
    bytes(
      0,
      little(2, 10 + onAir(advert).length),
      [3, 0, 0, 2, 10, +!advert.isDamaged, 37, -advert.rssi],
      Buffer.alloc(6),
      onAir(advert),
    ),
};
export const AIR_LINKS = [251, 256, 272];
export const HOST_LINKS = [187, 201, 254];

export function pcap(link, adverts, { isBig = false, isNano = false } = {}) {
  const number = isBig ? big : little;
  const header = bytes(
    number(4, isNano ? 0xa1b23c4d : 0xa1b2c3d4),
    number(2, 2),
    number(2, 4),
    Buffer.alloc(8),
    number(4, 65535),
    number(4, link),
  );
  const records = adverts.map((advert) => {
    const data = advert.record ?? LINKS[link](advert);
    const time = [Math.floor(advert.time / 1000), (advert.time % 1000) * (isNano ? 1e6 : 1e3)];
    return bytes(...[...time, data.length, data.length].map((value) => number(4, value)), data);
  });
  return bytes(header, ...records);
}

export function pcapng(link, adverts) {
  const block = (type, body) => {
    const length = little(4, 12 + body.length + (-body.length & 3));
    return bytes(little(4, type), length, body, Buffer.alloc(-body.length & 3), length);
  };
  const packets = adverts.map((advert) => {
    const data = LINKS[link](advert);
    const words = [0, Math.floor(advert.time / 2 ** 32), advert.time % 2 ** 32, data.length, data.length];
    return block(6, bytes(...words.map((word) => little(4, word)), data));
  });
  return bytes(
    block(0x0a0d0d0a, bytes(little(4, 0x1a2b3c4d), little(4, 1), Buffer.alloc(8, 255))),
    block(1, bytes(little(4, link), little(4, 0), [9, 0, 1, 0, 3, 0, 0, 0], little(4, 0))),
    ...packets,
  );
}

export function btsnoop(kind, adverts) {
  const records = adverts.map((advert) => {
    const data = bytes(kind === 1002 ? [4] : [], event(advert));
    const time = 1000n * BigInt(advert.time) + 0x00dcddb30f2f8000n;
    return bytes(big(4, data.length), big(4, data.length), big(4, 3), big(4, 0), big(8, time), data);
  });
  return bytes(Buffer.from("btsnoop\0"), big(4, 1), big(4, kind), ...records);
}

export function advertsOf(payloads) {
  const ours = payloads.map((hex, i) => ({ address: `c0:ff:ee:00:00:0${i % 2}`, company: 0x0590, hex }));
  const neighbour = { address: "d1:02:03:04:05:06", company: 0x004c, hex: "1005031c0e4a7701" };
  return [neighbour, ...ours].map((advert, i) => ({
    ...advert,
    rssi: -60 - i,
    time: 1772446500125 + 1000 * i,
  }));
}
