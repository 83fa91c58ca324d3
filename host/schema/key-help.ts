import type { FieldSpec, MessageSpec, SchemaSpec } from "./shapes.ts";

// What an editor shows for each key. The types make tsc ask for the help of a key that is added.

export const SCHEMA_HELP: Record<keyof SchemaSpec, string> = {
  $schema: "The address of this JSON Schema, for editors. motepack ignores it.",
  motepack: "The version of the schema's format. It is 1, which is also the default.",
  messages: "The messages that boards send or receive, each under its name.",
  radio:
    'The radio that carries the messages: a name from "motepack boards", or the most bytes that a packet may have. A message that might not fit is refused.',
  endian: "The order of bits and bytes in the messages: little (the default) or big.",
  serial:
    "How payloads are framed on a serial line. text (the default) suits any line, cobs is shorter, and raw reads a bought sensor's own frames. slip, hdlc, packetserial and serialtransfer are other libraries' framings.",
  chained: "If true, one packet holds several messages, one after another. Each starts on a byte boundary.",
};

export const MESSAGE_HELP: Record<keyof MessageSpec, string> = {
  fields:
    "The message's fields, each under its name, in the order of sending. A field whose name starts with _ is left out of the reading.",
  doc: "A note on what this message is for. It is shown in editors and in generated code.",
  radio:
    'The radio that carries this message, in place of the one at the top: a name from "motepack boards", or the most bytes that a packet may have.',
  endian: "The order of bits and bytes in this message, in place of the one at the top: little or big.",
  id: "A first byte, from 0 to 255, that marks this message. With auto, each new layout gets an id of its own, so older boards still decode after the schema changes.",
  batch:
    "If true, one packet holds as many readings as fit the radio. A number gives the most bytes of a packet, and needs no radio. The message must have a fixed size.",
  every: "The seconds between the readings of a batch. With it, each reading gets a time of its own.",
  port: "The LoRaWAN port that carries this message, from 1 to 255.",
};

export const FIELD_HELP: Record<keyof FieldSpec, string> = {
  type: "The field's type: u1 to u64 (unsigned), i2 to i64 (signed), bool, f16, f32, f64, string, bytes, bcd or decimal. The number is the width in bits.",
  range:
    "The lowest and the highest value, such as [-40, 85]. The field takes the fewest bits that hold every step between them, and needs no type.",
  step: 'The difference between one value and the next: a number such as 0.1, or a fraction in quotes such as "175/65535". The default is 1. A computed field is rounded to its step, if it has one.',
  offset:
    "What is added to the value of an integer type or of digits, so that the reading is offset + raw × step. It is a number, or a fraction in quotes. The default is 0.",
  sign: "With magnitude, the top bit of a signed type is its sign, in place of two's complement.",
  values:
    "Names for the field's codes. A list such as [closed, open] counts from 0. A mapping such as { 1: closed, 7: open } gives the codes itself.",
  length:
    "The size of a string, a decimal or bytes, in bytes (or in characters, with an alphabet). Give a number, a prefix (u8, u16 or u32), the name of an earlier field, rest for all that is left, or nul for a string that ends at a NUL.",
  count:
    "Makes the field an array with this many elements. Give a number, a prefix (u8, u16 or u32), the name of an earlier field, or rest for all that is left.",
  max: "The limit of a length or a count that varies. Boards and radios need it. To limit a number, use range instead.",
  encoding: "How a string's text is stored: utf8 (the default), ascii, latin1 or utf16le.",
  digits:
    "How many decimal digits a bcd field has. The number must be even. With a step, the field is a number, and otherwise text.",
  fields: "Makes the field a group of other fields, each under its name, in the order of sending.",
  const: "The raw value that this field always has. The decoder checks it, and leaves it out of the reading.",
  optional:
    "If true, the value may be null. Null is sent as all ones if the field is unsigned, as the lowest value if it is signed, and as NaN if it is a float.",
  missing: "The bit pattern that means null, written as an unsigned number such as 0x8000.",
  endian:
    "The byte order of this field alone, which must be whole bytes: little or big. A field of 32 bits may also have the Modbus order cdab or badc.",
  role: "What the field is for. node tells senders apart. counter is filled in by the sender, and shows lost packets. time becomes the reading's time. uptime is the board's own clock, such as millis(), which wraps. Both count in their unit, or else in seconds.",
  epoch:
    "The year or the date in UTC that a role: time field counts from, such as 2000. The default is 1970.",
  once: "If true, this time or uptime is sent only with the first reading of a batch. Each later reading is the batch's every after the one before.",
  alphabet:
    "The characters that a string may have. Each character is sent as its index in this text, in the fewest bits.",
  value:
    'A formula that works out this field from earlier fields, such as "adc * 3.3 / 1023". The field then takes no bits.',
  if: "A formula that says when this field is in the packet, such as _hasFix. When it is false, the field takes no bits and is left out of the reading.",
  flat: "If true, this group makes no object of its own. Its fields are reported as those of the group or message around it.",
  items:
    "Tagged values that may come in any order. List each tag with the fields that follow it, as in 0x02: { temperature: i16 }.",
  tag: "The type of the tag that starts each item, such as u8. If the items have a head, this is instead a formula that gives the tag, such as _type.",
  head: "The fields that start every item, such as { _channel: u8, _type: u8 }. They are left out of the reading.",
  suffix:
    "A formula whose value is added to each name in an item. With _channel, a name might be humidity_5.",
  size: "How many bytes each item has after its head: a number or a formula. With it, an item with an unknown tag can be skipped.",
  check:
    "Makes the field a checksum of the bytes before it: sum, negsum, xor, fletcher8, a CRC's name such as crc16-modbus, or { poly, init, reflect, xorout } for any other CRC. On type: bytes, hmac-sha256 makes a signature.",
  init: "The value that a sum, negsum or xor check starts from, as if it were one more byte. The default is 0.",
  from: "The first byte of the payload that a check covers. Bytes count from 0, which is the default.",
  unit: 'The unit that is shown with the value, such as °C or "%". It does not change the bits. A time or an uptime counts in it: s, ms, us, min, h or d.',
  doc: "A note on what this field is for. It is shown in editors and in generated code.",
};
