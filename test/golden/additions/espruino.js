export function sendTracker(values) {
  var given1 = values.at || values.at != null ? 1 : 0;
  var code2 = given1;
  var v0 = values.battery;
  if (v0 !== +v0) return false;
  var code3 = clip(v0 * 20 - 39.5, 0, 60) >>> 0;
  var raw4 = code2;
  var when5 = raw4 != 0;
  words_message_tracker[0] = code2 | (code3 << 1);
  var at15 = 0;
  if (when5) {
    var v1 = values.at;
    if (!v1) return false;
    var v2 = v1.lat;
    if (v2 !== +v2) return false;
    words_message_tracker[0] |= (clip(v2 * 10000 + 8388608.5, 0, 16777215) ^ 8388608) << 7;
    at15 = 3;
  }
  var raw7 = code3;
  var when8 = raw7 + 40 < 62;
  var at16 = 8 * at15 + 7;
  if (when8) {
    var v3 = values.alarm;
    if (v3 !== +v3) return false;
    v3 = clip(v3 + 0.5, 0, 15);
    bytes_message_tracker[at15] |= v3 << 7;
    bytes_message_tracker[at15 + 1] = v3 >> 1;
    at16 = 8 * at15 + 11;
  }
  var at17 = (at16 + 7) >> 3;
  var given10 = values.temperature || values.temperature != null ? 1 : 0;
  var at18 = at17;
  if (given10) {
    var v4 = values.temperature;
    if (v4 !== +v4) return false;
    bytes_message_tracker[at17] = 2;
    v4 = float16Code(v4);
    bytes_message_tracker[at17 + 1] = v4;
    bytes_message_tracker[at17 + 2] = v4 >> 8;
    at18 = at17 + 3;
  }
  var given12 = values.door || values.door != null ? 1 : 0;
  var at19 = at18;
  if (given12) {
    var v5 = values.door;
    if (v5 != +v5) return false;
    bytes_message_tracker[at18] = 3;
    bytes_message_tracker[at18 + 1] = v5 ? 1 : 0;
    at19 = at18 + 2;
  }
  var check14 = ((crcDown(bytes_message_tracker, 0, at19, 140, 0) >>> 0) ^ 0) >>> 0;
  bytes_message_tracker[at19] = check14;

  var payload = new Uint8Array(words_message_tracker.buffer, 0, at19 + 1),
    check = crc32(payload) ^ 1445693863;
  return !print("~" + base64(E.toString(payload, check, check >> 8, check >> 16, check >> 24)));
}
export function packTracker(values) {
  var given1 = values.at || values.at != null ? 1 : 0;
  var code2 = given1;
  var v0 = values.battery;
  if (v0 !== +v0) return;
  var code3 = clip(v0 * 20 - 39.5, 0, 60) >>> 0;
  var raw4 = code2;
  var when5 = raw4 != 0;
  words_message_tracker[0] = code2 | (code3 << 1);
  var at15 = 0;
  if (when5) {
    var v1 = values.at;
    if (!v1) return;
    var v2 = v1.lat;
    if (v2 !== +v2) return;
    words_message_tracker[0] |= (clip(v2 * 10000 + 8388608.5, 0, 16777215) ^ 8388608) << 7;
    at15 = 3;
  }
  var raw7 = code3;
  var when8 = raw7 + 40 < 62;
  var at16 = 8 * at15 + 7;
  if (when8) {
    var v3 = values.alarm;
    if (v3 !== +v3) return;
    v3 = clip(v3 + 0.5, 0, 15);
    bytes_message_tracker[at15] |= v3 << 7;
    bytes_message_tracker[at15 + 1] = v3 >> 1;
    at16 = 8 * at15 + 11;
  }
  var at17 = (at16 + 7) >> 3;
  var given10 = values.temperature || values.temperature != null ? 1 : 0;
  var at18 = at17;
  if (given10) {
    var v4 = values.temperature;
    if (v4 !== +v4) return;
    bytes_message_tracker[at17] = 2;
    v4 = float16Code(v4);
    bytes_message_tracker[at17 + 1] = v4;
    bytes_message_tracker[at17 + 2] = v4 >> 8;
    at18 = at17 + 3;
  }
  var given12 = values.door || values.door != null ? 1 : 0;
  var at19 = at18;
  if (given12) {
    var v5 = values.door;
    if (v5 != +v5) return;
    bytes_message_tracker[at18] = 3;
    bytes_message_tracker[at18 + 1] = v5 ? 1 : 0;
    at19 = at18 + 2;
  }
  var check14 = ((crcDown(bytes_message_tracker, 0, at19, 140, 0) >>> 0) ^ 0) >>> 0;
  bytes_message_tracker[at19] = check14;

  return E.toUint8Array(new Uint8Array(words_message_tracker.buffer, 0, at19 + 1));
}
function unpack_tracker(bytes) {
  if (bytes.length < 2) return;
  var code1 = bytes[0] & 1;
  var code2 = (bytes[0] >> 1) & 63;
  if (code2 > 60) return;
  var raw3 = code1;
  var when4 = raw3 != 0;
  var v0 = { battery: (code2 + 40) / 20 };
  var at24 = 0;
  if (when4) {
    if (4 > bytes.length) return;
    var code5 = (bytes[0] >> 7) | (bytes[1] << 1) | (bytes[2] << 9) | ((bytes[3] & 127) << 17);
    v0["at"] = { lat: ((code5 << 8) >> 8) / 10000 };
    at24 = 3;
  }
  var raw6 = code2;
  var when7 = raw6 + 40 < 62;
  var at25 = 8 * at24 + 7;
  if (when7) {
    if (at24 + 2 > bytes.length) return;
    var code8 = (bytes[at24] >> 7) | ((bytes[at24 + 1] & 7) << 1);
    v0["alarm"] = code8;
    at25 = 8 * at24 + 11;
  }
  var left9 = bytes.length - ((at25 + 7) >> 3);
  if (left9 < 1) return;
  var byte10 = (at25 + 7) >> 3;
  var end11 = byte10 + left9 - 1;
  var at26 = (at25 + 7) >> 3;
  var byte12 = at26;
  var left13 = end11 - at26;
  var end14 = byte12 + left13;
  var end15 = endOfData(bytes, end14);
  while (byte12 < end15) {
    if (byte12 + 1 > end11) return;
    var code16 = bytes[byte12];
    switch (code16) {
      case 2:
        {
          if (byte12 + 3 > end11) return;
          var code17 = bytes[byte12 + 1] | (bytes[byte12 + 2] << 8);
          var v1 = float16(code17);
          addValue(v0, "temperature", v1);
          var byte18 = byte12 + 3;
          byte12 = byte18;
        }
        break;
      case 3:
        {
          if (byte12 + 2 > end11) return;
          var code19 = bytes[byte12 + 1] & 1;
          addValue(v0, "door", code19 > 0);
          var byte20 = byte12 + 2;
          byte12 = byte20;
        }
        break;
      default: {
        byte12 = end14;
      }
    }
  }
  var byte21 = end14;
  if (byte21 != end11) return;
  if (end11 + 1 > bytes.length) return;
  var check22 = ((crcDown(bytes, 0, end11, 140, 0) >>> 0) ^ 0) >>> 0;
  var code23 = bytes[end11];
  if (code23 != check22) return;
  return v0;
}
export function unpackTracker(bytes) {
  if (!bytes) return;
  return unpack_tracker(E.toUint8Array(bytes));
}
export function onTracker(handler, stream) {
  var taker = function (payload) {
    var values = unpack_tracker(E.toUint8Array(payload));
    if (values) handler(values);
    return values;
  };
  listenToConsole(1445693863, taker);
}
var words_message_tracker = /* @__PURE__ */ new Int32Array(3);
var bytes_message_tracker = /* @__PURE__ */ new Uint8Array(words_message_tracker.buffer);
