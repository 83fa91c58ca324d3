export function sendMotion(values) {
  var v0 = values.axes;
  if (!v0) return false;
  var v1 = v0[0];
  var v2 = v0[1];
  var v3 = v0[2];
  if (v1 !== +v1) return false;
  if (v2 !== +v2) return false;
  if (v3 !== +v3) return false;
  v1 = clip(v1 * 1000 + 4000.5, 0, 8000);
  words_message_motion[0] = v1 << 24;
  words_message_motion[1] =
    (v1 >> 8) | (clip(v2 * 1000 + 4000.5, 0, 8000) << 5) | (clip(v3 * 1000 + 4000.5, 0, 8000) << 18);

  words_message_motion[2] = crc32(payload_message_motion) ^ -1200750569;
  return writeCobs(body_message_motion);
}
export function packMotion(values) {
  var v0 = values.axes;
  if (!v0) return;
  var v1 = v0[0];
  var v2 = v0[1];
  var v3 = v0[2];
  if (v1 !== +v1) return;
  if (v2 !== +v2) return;
  if (v3 !== +v3) return;
  v1 = clip(v1 * 1000 + 4000.5, 0, 8000);
  words_message_motion[0] = v1 << 24;
  words_message_motion[1] =
    (v1 >> 8) | (clip(v2 * 1000 + 4000.5, 0, 8000) << 5) | (clip(v3 * 1000 + 4000.5, 0, 8000) << 18);

  return E.toUint8Array(payload_message_motion);
}
function unpack_motion(bytes) {
  if (bytes.length < 5) return;
  var code1 = bytes[0] | ((bytes[1] & 31) << 8);
  if (code1 > 8000) return;
  var code2 = (bytes[1] >> 5) | (bytes[2] << 3) | ((bytes[3] & 3) << 11);
  if (code2 > 8000) return;
  var code3 = (bytes[3] >> 2) | ((bytes[4] & 127) << 6);
  if (code3 > 8000) return;
  return { axes: [(code1 - 4000) / 1000, (code2 - 4000) / 1000, (code3 - 4000) / 1000] };
}
export function unpackMotion(bytes) {
  if (!bytes) return;
  return unpackBatch(E.toUint8Array(bytes), shape_motion, unpack_motion);
}
export function onMotion(handler, stream) {
  var taker = function (payload) {
    var values = unpackBatch(E.toUint8Array(payload), shape_motion, unpack_motion);
    if (values)
      values.forEach(function (one) {
        handler(one);
      });
    return values;
  };
  listenToConsole(-1200750569, taker);
}
function frame_motion(packet) {
  writeCobs(bodyOf(packet, -1200750569));
}
function lane_motion(spare, last) {
  var level = 48,
    log = Math.log,
    toBits = 1 / log(2),
    change,
    low,
    high;
  return function (code) {
    change = (code - last) << spare;
    low = level >> 4;
    last = code;

    change = ((change << 1) ^ (change >> 31)) >>> spare;
    level += (((log(2 * change + 1) * toBits) << 4) - level) >> batch_rate_motion;
    high = change >>> low;
    change = ((change - (high << low)) << 1) | 1;
    if (high > 2) {
      var marked = (log(2 * high - 3) * toBits) | 0;
      change = ((change - 1) << (marked - 1)) | (2 * (high - (1 << (marked - 1))) - 3);
      low += marked - 1;
      high = marked + 2;
    }
    batch_changes_motion[(batch_at_motion += high) >> 5] |= change << (batch_at_motion & 31);
    batch_at_motion += ++low;
    if ((batch_at_motion & 31) < low)
      batch_changes_motion[batch_at_motion >> 5] = change >>> (low - (batch_at_motion & 31));
  };
}
function putInWords(words, at, code) {
  words[at >> 5] |= code << (at & 31);
  words[(at + 32) >> 5] |= (code >>> 1) >>> (~at & 31);
}
function finish_motion(isLate) {
  if (!batch_count_motion) return;
  var bytes = new Uint8Array((batch_end_motion ? batch_changes_motion : batch_plain_motion).buffer),
    bit = batch_count_motion * 39 + 2;
  batch_count_motion = 0;
  if (batch_end_motion) {
    bytes[batch_end_motion >> 3] &= ~(-1 << (batch_end_motion & 7));
    bytes.set(new Uint8Array(5), (batch_end_motion + 8) >> 3);
  } else {
    bytes[39 >> 3] |= 1 << (39 & 7);
    bytes[bit >> 3] |= 1 << (bit & 7);
  }
  bytes[40 >> 3] |= isLate << (40 & 7);
  return E.toUint8Array(
    new Uint8Array(
      bytes.buffer,
      0,
      batch_end_motion && batch_end_motion + 23 < 256 ? (batch_end_motion + 23) >> 3 : 32,
    ),
  );
}
function start_motion(word0, word1, to) {
  var full = finish_motion(1);
  batch_changes_motion = new Int32Array(11);
  batch_plain_motion = new Int32Array(11);
  batch_changes_motion.set(words_reading_motion);
  batch_plain_motion.set(words_reading_motion);
  batch_lane0_motion = lane_motion(19, word0);
  batch_lane1_motion = lane_motion(19, word0 >>> 13);
  batch_lane2_motion = lane_motion(19, (word0 >>> 26) | (word1 << 6));
  batch_end_motion = batch_at_motion = 41;
  batch_count_motion = 1;

  // Last, so that a radio driver that throws leaves the batch whole.
  if (full) to(full);
}
export function addMotion(values) {
  var v0 = values.axes;
  if (!v0) return false;
  var v1 = v0[0];
  var v2 = v0[1];
  var v3 = v0[2];
  if (v1 !== +v1) return false;
  if (v2 !== +v2) return false;
  if (v3 !== +v3) return false;
  v3 = clip(v3 * 1000 + 4000.5, 0, 8000);
  words_reading_motion[0] =
    clip(v1 * 1000 + 4000.5, 0, 8000) | (clip(v2 * 1000 + 4000.5, 0, 8000) << 13) | (v3 << 26);
  words_reading_motion[1] = v3 >> 6;
  var word0 = words_reading_motion[0],
    word1 = words_reading_motion[1];

  if (!batch_count_motion) return !start_motion(word0, word1, frame_motion);
  if (batch_count_motion < 6) {
    var plainAt = batch_count_motion * 39;
    batch_rate_motion = batch_count_motion < 3 ? 1 : 2;
    putInWords(batch_plain_motion, plainAt + 2, word0);
    putInWords(batch_plain_motion, plainAt + 34, word1 & 127);
  }
  if (batch_end_motion) {
    batch_lane0_motion(word0);
    batch_lane1_motion(word0 >>> 13);
    batch_lane2_motion((word0 >>> 26) | (word1 << 6));
  }
  if (batch_at_motion <= 256) batch_end_motion = batch_at_motion;
  else if (batch_count_motion < 6) batch_end_motion = 0;
  else return !start_motion(word0, word1, frame_motion);
  batch_count_motion++;
  return true;
}
export function flushMotion(deliver) {
  var packet = finish_motion(0);
  if (packet) frame_motion(packet);
}
var words_message_motion = /* @__PURE__ */ new Int32Array(3);
var payload_message_motion = /* @__PURE__ */ new Uint8Array(words_message_motion.buffer, 3, 5);
var body_message_motion = /* @__PURE__ */ new Uint8Array(words_message_motion.buffer, 3);
var shape_motion = {
  size: 32,
  big: 0,
  bits: 39,
  start: 41,
  lanes: [
    [0, 13],
    [13, 13],
    [26, 13],
  ],
  laneBits: 39,
  kept: [0, 0, 0, 0, 128],
};
var words_reading_motion = /* @__PURE__ */ new Int32Array(2);
var batch_count_motion = 0;
var batch_end_motion = 0;
var batch_at_motion = 0;
var batch_changes_motion = 0;
var batch_plain_motion = 0;
var batch_lane0_motion = 0;
var batch_lane1_motion = 0;
var batch_lane2_motion = 0;
var batch_rate_motion = 0;
