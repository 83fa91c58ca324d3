export function sendReport(values) {
  words_message_report.fill(0);
  var size2 = 0;
  var known3 = 0;
  var v0 = values.mode;
  var v2 = values.level;
  var v3 = values.label;
  var v1 = ["idle", "run", "fault"].indexOf(v0);
  if (typeof v0 == "string") v0 = v1 < 0 ? "" : v1;
  if (!(v0 === Math.floor(v0) && v0 >= 0 && v0 <= 3)) return false;
  if (typeof v3 != "string") return false;
  v3 = byteString(v3);
  if (v3.length > 8) v3 = cutText(v3, 8);
  var size7 = v3.length;
  var code8 = size7;
  v2 = v2 === +v2 ? clip(v2 * 10 + 8192.5, 1, 16383) ^ 8192 : 8192;
  words_message_report[0] = (count_report << 12) | (v0 << 22) | ((v2 >> 8) << 16) | (v2 << 24) | 7;
  words_message_report[1] = code8;
  var at16 = size7 + 5;
  bytes_message_report.set(v3, 5);
  var v4 = values.at;
  if (!v4) return false;
  var v5 = v4.lat;
  var v6 = v4.gain;
  var v7 = values.samples;
  if (!v7 || !(v7.length >= 0)) return false;
  if (v5 !== +v5) return false;
  if (v6 !== +v6) return false;
  var size11 = Math.min(v7.length, 15);
  if (known3 && size2 != size11) return false;
  size2 = size11;
  known3 = 1;
  v5 = clip(v5 * 10000 + 8388608.5, 0, 16777215) ^ 8388608;
  bytes_message_report[at16] = v5 >> 16;
  bytes_message_report[at16 + 1] = v5 >> 8;
  bytes_message_report[at16 + 2] = v5;
  v6 = float32Code(v6);
  bytes_message_report[at16 + 3] = v6 >>> 24;
  bytes_message_report[at16 + 4] = v6 >>> 16;
  bytes_message_report[at16 + 5] = v6 >>> 8;
  bytes_message_report[at16 + 6] = v6;
  var at17 = 8 * at16 + 56;
  for (var i12 = 0; i12 < size11; i12++) {
    var v8 = v7[i12];
    if (v8 !== +v8) return false;
    putAt(bytes_message_report, at17, clip(v8 + 0.5, 0, 4095), 12, 1);
    at17 = at17 + 12;
  }
  var v9 = values.alarm;
  if (v9 != +v9) return false;
  putAt(bytes_message_report, at17, v9 ? 1 : 0, 1, 1);
  var code15 = size2;
  words_message_report[0] |= code15 << 8;
  count_report = (count_report + 1) % 16;
  var payload = new Uint8Array(words_message_report.buffer, 0, (at17 + 8) >> 3),
    check = crc32(payload) ^ 1630498427;
  return !print("~" + base64(E.toString(payload, check, check >> 8, check >> 16, check >> 24)));
}
export function packReport(values) {
  words_message_report.fill(0);
  var size2 = 0;
  var known3 = 0;
  var v0 = values.mode;
  var v2 = values.level;
  var v3 = values.label;
  var v1 = ["idle", "run", "fault"].indexOf(v0);
  if (typeof v0 == "string") v0 = v1 < 0 ? "" : v1;
  if (!(v0 === Math.floor(v0) && v0 >= 0 && v0 <= 3)) return;
  if (typeof v3 != "string") return;
  v3 = byteString(v3);
  if (v3.length > 8) v3 = cutText(v3, 8);
  var size7 = v3.length;
  var code8 = size7;
  v2 = v2 === +v2 ? clip(v2 * 10 + 8192.5, 1, 16383) ^ 8192 : 8192;
  words_message_report[0] = (count_report << 12) | (v0 << 22) | ((v2 >> 8) << 16) | (v2 << 24) | 7;
  words_message_report[1] = code8;
  var at16 = size7 + 5;
  bytes_message_report.set(v3, 5);
  var v4 = values.at;
  if (!v4) return;
  var v5 = v4.lat;
  var v6 = v4.gain;
  var v7 = values.samples;
  if (!v7 || !(v7.length >= 0)) return;
  if (v5 !== +v5) return;
  if (v6 !== +v6) return;
  var size11 = Math.min(v7.length, 15);
  if (known3 && size2 != size11) return;
  size2 = size11;
  known3 = 1;
  v5 = clip(v5 * 10000 + 8388608.5, 0, 16777215) ^ 8388608;
  bytes_message_report[at16] = v5 >> 16;
  bytes_message_report[at16 + 1] = v5 >> 8;
  bytes_message_report[at16 + 2] = v5;
  v6 = float32Code(v6);
  bytes_message_report[at16 + 3] = v6 >>> 24;
  bytes_message_report[at16 + 4] = v6 >>> 16;
  bytes_message_report[at16 + 5] = v6 >>> 8;
  bytes_message_report[at16 + 6] = v6;
  var at17 = 8 * at16 + 56;
  for (var i12 = 0; i12 < size11; i12++) {
    var v8 = v7[i12];
    if (v8 !== +v8) return;
    putAt(bytes_message_report, at17, clip(v8 + 0.5, 0, 4095), 12, 1);
    at17 = at17 + 12;
  }
  var v9 = values.alarm;
  if (v9 != +v9) return;
  putAt(bytes_message_report, at17, v9 ? 1 : 0, 1, 1);
  var code15 = size2;
  words_message_report[0] |= code15 << 8;
  count_report = (count_report + 1) % 16;
  return E.toUint8Array(new Uint8Array(words_message_report.buffer, 0, (at17 + 8) >> 3));
}
function unpack_report(bytes) {
  if (bytes.length < 13) return;
  var code1 = bytes[0];
  if (!(code1 === 7)) return;
  var code2 = bytes[1] >> 4;
  var code3 = bytes[1] & 15;
  var code4 = bytes[2] >> 6;
  var code5 = ((bytes[2] & 63) << 8) | bytes[3];
  var code6 = bytes[4];
  if (code6 > 8) return;
  var size7 = code6;
  var at14 = size7 + 5;
  if (at14 > bytes.length) return;
  var v0 = E.toString(bytes).substr(5, size7);
  if (at14 + 7 > bytes.length) return;
  var code8 = (bytes[at14] << 16) | (bytes[at14 + 1] << 8) | bytes[at14 + 2];
  var code9 =
    ((bytes[at14 + 3] << 24) | (bytes[at14 + 4] << 16) | (bytes[at14 + 5] << 8) | bytes[at14 + 6]) >>> 0;
  var v1 = float32(code9);
  var size10 = code3;
  var v2 = [];
  var at15 = 8 * at14 + 56 + 12 * size10;
  if ((at15 + 7) >> 3 > bytes.length) return;
  v2 = codesAt(bytes, at14 + 7, size10, 12, 1, Int32Array);
  if ((at15 + 8) >> 3 > bytes.length) return;
  var i11 = size10;
  var code13 = takeAt(bytes, at15, 1, 1);
  return {
    sequence: code2,
    mode: names3[code4] || code4,
    level: code5 === 8192 ? null : ((code5 << 18) >> 18) / 10,
    label: v0,
    at: { lat: ((code8 << 8) >> 8) / 10000, gain: v1 },
    samples: v2,
    alarm: code13 > 0,
  };
}
export function unpackReport(bytes) {
  if (!bytes) return;
  return unpack_report(E.toUint8Array(bytes));
}
export function onReport(handler, stream) {
  var taker = function (payload) {
    var values = unpack_report(E.toUint8Array(payload));
    if (values) handler(values);
    return values;
  };
  listenToConsole(1630498427, taker);
}
var words_message_report = /* @__PURE__ */ new Int32Array(11);
var count_report = 0;
var bytes_message_report = /* @__PURE__ */ new Uint8Array(words_message_report.buffer);
var names3 = { 0: "idle", 1: "run", 2: "fault" };
