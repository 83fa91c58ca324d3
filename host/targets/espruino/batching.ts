import { plus, shifted } from "../../plan/arithmetic.ts";
import type { Grid, Lane, Message } from "../../schema/layout.ts";
import { MessageBuffer } from "./buffer.ts";
import type { Usage } from "./functions.ts";
import { packStatements } from "./packing.ts";
import type { Script } from "./script.ts";

// docs/wire-format.md defines the code. A packet is built both ways at once: as changes, and as plain bits for
// when those do not fit. Espruino pays for every token that it runs, so each lane has a function that keeps
// its own state, and a change is written in one piece.

const FIRST_LEVEL = 48;
/** Words after a packet's end, into which a reading that does not fit may be cleared. */
const SPARE_WORDS = 3;

/** Neighbouring lanes as runs of up to 32 bits. */
function runsOf(lanes: readonly Lane[]): Lane[] {
  const runs: Lane[] = [];
  for (const { offset, bits } of lanes) {
    const last = runs.at(-1);
    const joined = last && last.offset + last.bits === offset ? Math.min(bits, 32 - last.bits) : 0;
    if (last) last.bits += joined;
    if (joined < bits) runs.push({ offset: offset + joined, bits: bits - joined });
  }
  return runs;
}

/** Writes one message's batch. A little-endian one is built in words, and a big-endian one in bytes. */
export class Batcher {
  private readonly batch: NonNullable<Message["batch"]>;

  constructor(
    private readonly script: Script,
    private readonly message: Message,
  ) {
    this.batch = message.batch!;
  }

  /** The body of an `add` function. `deliver` gives the function that takes a full packet. */
  add(usage: Usage, deliver: string): string {
    const { message, batch } = this;
    const buffer = new MessageBuffer(this.script, message, true);
    const { statements } = packStatements(this.script, message, buffer, usage, "return false;");
    const [count, end, at, changes, plain] = ["count", "end", "at", "changes", "plain"].map((name) =>
      this.state(name),
    );
    const words = message.bigEndian
      ? []
      : Array.from({ length: Math.ceil(message.maxBits / 32) }, (_, i) => `word${i} = ${buffer.words}[${i}]`);
    const bitsOf = (lane: Lane, isExact: boolean): string =>
      message.bigEndian
        ? `takeAt(${buffer.bytes}, ${lane.offset}, ${lane.bits}, 1)`
        : this.fromWords(lane, isExact);
    const laneName = (i: number): string => this.state(`lane${i}`);
    const lanes = batch.lanes.map((lane, i) => `${laneName(i)}(${bitsOf(lane, false)});`).join("\n");
    const starts = batch.lanes.map(
      (lane, i) => `${laneName(i)} = ${this.laneMaker()}(${32 - lane.bits}, ${bitsOf(lane, false)});`,
    );
    const node =
      batch.nodeLanes.length && `[${runsOf(batch.nodeLanes).map((lane) => bitsOf(lane, true))}].join()`;
    const time = batch.once?.parts
      .map((part) => `((${bitsOf(part, true)}) >>> 0)${part.shift ? ` * ${2 ** part.shift}` : ""}`)
      .join(" + ");
    const mostPlain = Math.ceil((8 * batch.bytes - batch.start) / batch.laneBits);
    let offset = batch.start - batch.laneBits;
    const plainRuns = runsOf(batch.lanes).map((run) => {
      offset += run.bits;
      return this.put(plain!, `plainAt${plus(offset - run.bits)}`, bitsOf(run, true), run.bits);
    });
    const cells = message.bigEndian
      ? `new Uint8Array(${batch.bytes + 4 * SPARE_WORDS})`
      : `new Int32Array(${Math.ceil(batch.bytes / 4) + SPARE_WORDS})`;
    const first = message.bigEndian ? buffer.bytes : buffer.words;
    const handed = [
      ...words.map((_, i) => `word${i}`),
      ...(node ? ["node"] : []),
      ...(time ? ["timeCode"] : []),
      "to",
    ].join(", ");
    // What runs once for each packet has a function of its own, so that no other reading must skip over it.
    const start = this.script.helper(
      `start_${message.name}`,
      handed,
      () => `var full = ${this.finish()}(1);
${changes} = ${cells};
${plain} = ${cells};
${changes}.set(${first});
${plain}.set(${first});
${starts.join("\n")}
${end} = ${at} = ${batch.start};
${count} = 1;
${node ? `${this.state("node")} = node;` : ""}
${time ? `${this.state("due")} = timeCode;` : ""}
${buffer.countOn}
// Last, so that a radio driver that throws leaves the batch whole.
if (full) to(full);`,
    );
    const held = [...words, ...(node ? [`node = ${node}`] : []), ...(time ? [`timeCode = ${time}`] : [])];
    const grid = batch.once && this.onGrid(batch.once);
    const begin = `${start}(${handed.replace(/to$/, deliver)})`;
    buffer.declareBytesFor(starts.join() + first);
    return buffer.declareBytesFor(`${statements}
${held.length ? `var ${held.join(", ")};` : ""}
${grid?.moving ?? ""}
if (!${count}${node ? ` || node != ${this.state("node")}` : ""}${grid ? ` || ${grid.isOff}` : ""}) return !${begin};
if (${count} < ${mostPlain}) {
var plainAt = ${count} * ${batch.laneBits};
${this.state("rate")} = ${count} < 3 ? 1 : 2;
${plainRuns.join("\n")}
}${mostPlain > 3 ? "" : ` else ${this.state("rate")} = ${count} < 3 ? 1 : 2;`}
if (${end}) {
${lanes}
}
if (${at} <= ${8 * batch.bytes}) ${end} = ${at};
else if (${count} < ${mostPlain}) ${end} = 0;
else return !${begin};
${count}++;
return true;`);
  }

  flush(deliver: string): string {
    return `var packet = ${this.finish()}(0);\nif (packet) (${deliver})(packet);`;
  }

  /** Statements that move on to the time that is due, and the condition that `timeCode` is too far from it. */
  private onGrid({ step, highest, wraps }: Grid): { moving: string; isOff: string } {
    const due = this.state("due");
    const half = Math.floor(step / 2);
    if (!wraps)
      return {
        moving: `${due} += ${step};`,
        isOff: `${due} > ${highest} || Math.abs(timeCode - ${due}) > ${half}`,
      };
    return {
      moving: `if ((${due} += ${step}) > ${highest}) ${due} -= ${highest + 1};\nvar distance = Math.abs(timeCode - ${due});`,
      isOff: `distance > ${half} && distance < ${highest + 1 - half}`,
    };
  }

  private state(name: string): string {
    return this.script.declare(`batch_${name}_${this.message.name}`, "0");
  }

  /** Unless it `isExact`, other bits may lie above the lane's. */
  private fromWords({ offset, bits }: Lane, isExact: boolean): string {
    const [index, shift] = [offset >> 5, offset & 31];
    const low = shifted(`word${index}`, ">>>", shift);
    const all = shift + bits > 32 ? `(${low} | word${index + 1} << ${32 - shift})` : low;
    return isExact && bits < 32 ? `${all} & ${2 ** bits - 1}` : all;
  }

  private put(cells: string, at: string | number, code: string, bits: string | number): string {
    if (this.message.bigEndian) return `putAt(${cells}, ${at}, ${code}, ${bits}, 1);`;
    const put = this.script.helper(
      "putInWords",
      "words, at, code",
      () => "words[at >> 5] |= code << (at & 31);\nwords[at + 32 >> 5] |= code >>> 1 >>> (~at & 31);",
    );
    return `${put}(${cells}, ${at}, ${code});`;
  }

  /** The function that starts a lane of 32 − `spare` bits at a code, and gives the function for its next codes. */
  private laneMaker(): string {
    const { name, bigEndian } = this.message;
    const [rate, at, changes] = ["rate", "at", "changes"].map((state) => this.state(state));
    const widths = this.batch.lanes.map(({ bits }) => bits);
    // A level stays below 16 for each of the lane's bits, unless it starts above that.
    const cap = widths.some((bits) => 16 * bits <= FIRST_LEVEL)
      ? "if (low + spare > 31) low = 31 - spare;"
      : "";
    // The logarithm of 2n + 1 is never near a whole number but for n = 0, and costs a third of toString(2).length.
    const bitLength = (odd: string): string => `log(${odd}) * toBits`;
    // `change` becomes the `low` + 1 bits that follow `high` zeros. A block with a `var` stays a block, which is skipped sooner.
    const marking = bigEndian
      ? `if (high > 2) {
var marked = ${bitLength("2 * high - 3")} | 0;
change -= 2 << low;
low += marked - 1;
high = marked + 2;
} else change -= high - 1 << low;`
      : `change = change - (high << low) << 1 | 1;
if (high > 2) {
var marked = ${bitLength("2 * high - 3")} | 0;
change = change - 1 << marked - 1 | 2 * (high - (1 << marked - 1)) - 3;
low += marked - 1;
high = marked + 2;
}`;
    const crosses = `(${at} & 31) < low${widths.includes(32) ? ` && ${at} & 31` : ""}`;
    const writing = bigEndian
      ? `putAt(${changes}, ${at} += high, change, ++low, 1);\n${at} += low;`
      : `${changes}[(${at} += high) >> 5] |= change << (${at} & 31);
${at} += ++low;
if (${crosses}) ${changes}[${at} >> 5] = change >>> low - (${at} & 31);`;
    return this.script.helper(
      `lane_${name}`,
      "spare, last",
      () => `var level = ${FIRST_LEVEL}, log = Math.log, toBits = 1 / log(2), change, low, high;
return function (code) {
change = code - last << spare;
low = level >> 4;
last = code;
${cap}
change = (change << 1 ^ change >> 31) >>> spare;
level += (${bitLength("2 * change + 1")} << 4) - level >> ${rate};
high = change >>> low;
${marking}
${writing}
};`,
    );
  }

  /** The function that closes the packet and gives it, if one is open. */
  private finish(): string {
    const { name, bigEndian, maxBits } = this.message;
    const { bytes, start, laneBits, lanes, every } = this.batch;
    const [count, end, changes, plain] = ["count", "end", "changes", "plain"].map((state) =>
      this.state(state),
    );
    const flag = (bit: string | number, isSet: string): string =>
      `bytes[${bit} >> 3] |= ${isSet} << (${bigEndian ? "~" : ""}(${bit}) & 7);`;
    return this.script.helper(
      `finish_${name}`,
      "isLate",
      () => `if (!${count}) return;
var bytes = new Uint8Array((${end} ? ${changes} : ${plain}).buffer), bit = ${count} * ${laneBits}${plus(start - laneBits)};
${count} = 0;
if (${end}) {
bytes[${end} >> 3] &= ~(${bigEndian ? "255 >>" : "-1 <<"} (${end} & 7));
bytes.set(new Uint8Array(5), ${end} + 8 >> 3);
} else {
${flag(maxBits, "1")}
${flag("bit", "1")}
}
${every === undefined ? "" : flag(maxBits + 1, "isLate")}
return E.toUint8Array(new Uint8Array(bytes.buffer, 0, ${end} && ${end} + ${lanes[0]!.bits + 10} < ${8 * bytes} ? ${end} + ${lanes[0]!.bits + 10} >> 3 : ${bytes}));`,
    );
  }
}
