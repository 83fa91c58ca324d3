import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { motepack, plain, readingsIn, start, until } from "../support/cli.ts";
import { bridge, monitorOn } from "../support/live.ts";
import { plugIn } from "../support/pty.ts";
import { seeded } from "../support/random.ts";
import { mhz19, roughLine, sds011, SENSORS } from "../support/raw-streams.ts";
import { scratch } from "../support/scratch.ts";
import { bytesOf } from "../support/vectors.ts";

const line = roughLine(seeded(3), 200);
const schema = loadSchema(SENSORS);
const expected = line.whole.flatMap((hex) => schema.decode(bytesOf(hex)));
const hex = line.bytes.toString("hex");
const rows = (digits) => hex.match(new RegExp(`.{1,${digits}}`, "g"));
const project = (files = {}) => scratch({ "motepack.yaml": SENSORS, ...files });
const decode = (input, ...args) => motepack(["decode", ...args], { cwd: project(), input });
const READ_CO2 = "ff0186000000000079";

describe("decode with serial: raw", () => {
  test.each([
    ["bytes", line.bytes],
    [
      "a logic analyser's table",
      [
        "Time [s],Value,Parity Error,Framing Error",
        ...rows(2).map((byte, i) => `${(i / 960).toFixed(6)},0x${byte},,`),
      ].join("\n"),
    ],
    [
      "rows in colour",
      rows(60)
        .map((row) => `\x1b[32m${row}\x1b[0m`)
        .join("\n"),
    ],
    ["rows of hex", rows(60).join("\n")],
    ["rows that break inside a byte", rows(61).join("\r\n")],
    [
      "unpadded hex",
      rows(14)
        .map((row) =>
          row
            .match(/../g)
            .join(" ")
            .replace(/\b0(?=\w)/g, ""),
        )
        .join("\n"),
    ],
    [
      "stamped rows",
      rows(32)
        .map((row) => `12:00:01.250 -> ${row.replace(/../g, "0x$&, ")}`)
        .join("\n"),
    ],
    [
      "a dump with offsets",
      rows(32)
        .map((row, i) => `${(16 * i).toString(16).padStart(8, "0")}:${row.replace(/.{1,4}/g, " $&")}`)
        .join("\n"),
    ],
  ])("finds every whole frame in %s", async (_, input) => {
    const { stdout, stderr } = await decode(input);
    expect(plain(readingsIn(stdout))).toEqual(expected);
    expect(stderr).toMatch(/^200 readings, [1-9]\d* damaged$/m);
  });

  test("counts a flipped bit as damage, in bytes and in hex alike", async () => {
    const flipped = "aac00640060058d93dab";
    for (const { code, stdout, stderr } of [await decode(bytesOf(flipped)), await decode(flipped)]) {
      expect([code, stdout]).toEqual([1, ""]);
      expect(stderr).toContain("sds011._sum at byte 8 is 0x3d, and its bytes give 0x7d");
      expect(stderr).toContain("0 readings, 1 damaged");
    }
  });

  test("says so when no frame is the schema's", async () => {
    const { code, stderr } = await decode(Buffer.alloc(100, 1));
    expect(code).toBe(1);
    expect(stderr).toContain("no frame in its 100 bytes has this schema's constants and check");
  });
});

test("monitor gives every whole frame from a pty, and so does its recording", async () => {
  const cwd = project();
  const port = await plugIn(join(cwd, "tty"));
  const running = start(["monitor", "--port", port.path, "--record", "a.rec", "--count", "200"], { cwd });
  await until(() => running.stderr.includes("listening"));
  for (const row of rows(2 * 37))
    await new Promise((resolve) => port.child.stdin.write(bytesOf(row), resolve));
  const live = readingsIn((await running.done).stdout);
  expect(plain(live)).toEqual(expected);
  expect(readingsIn((await motepack(["decode", "a.rec"], { cwd })).stdout)).toEqual(live);
});

test("monitor takes the cut frame at its start for no error", async () => {
  const running = await monitorOn(["--count", "1"], { schema: SENSORS });
  running.board.write(Buffer.concat([mhz19(0xff86).subarray(1), sds011(6)]));
  const { code, stderr } = await running.done;
  expect([code, stderr.trim().split("\n").at(-1)]).toEqual([0, "1 reading, 0 damaged"]);
});

/** Answers each request, and keeps all that it has heard. */
function co2Sensor(socket, heard, co2) {
  socket.on("data", (bytes) => (heard.push(bytes), socket.write(mhz19(co2))));
}

test("send writes nothing but the payload, and can show the answer", async () => {
  const heard = [];
  const { address } = await bridge((socket) => co2Sensor(socket, heard, 0x1ff));
  const args = ["send", "sds011", "pm25=6", "pm10=6", "device=0xd958", "--port", address, "-m", "-n", "1"];
  const { stdout } = await motepack(args, { cwd: project() });
  expect(Buffer.concat(heard).toString("hex")).toBe("aac00600060058d93dab");
  expect(readingsIn(stdout)[0].values.co2).toBe(0x1ff);
});

test("check warns of a message with no check", async () => {
  const cwd = scratch({ "motepack.yaml": "{ serial: raw, messages: { m: { id: 7, fields: { a: u8 } } } }" });
  expect((await motepack(["check"], { cwd })).stderr).toContain("warning: m has no check");
  expect((await motepack(["check"], { cwd: project() })).stderr).toBe("");
});

describe("monitor --poll", () => {
  test("asks again and again, and goes on after the link is lost", async () => {
    const heard = [];
    const running = await monitorOn(["--poll", "FF 01 86 00 00 00 00 00 79", "--every", "50ms"], {
      schema: SENSORS,
    });
    co2Sensor(running.board, heard, 400);
    await until(() => running.stdout.split("400").length > 2);
    running.board.destroy();
    co2Sensor(await running.line.next(), heard, 500);
    await until(() => running.stdout.split('"co2":500').length > 2);
    await running.stop();
    expect(Buffer.concat(heard).toString("hex")).toMatch(new RegExp(`^(${READ_CO2}){4,}$`));
  });

  test("takes the request from --device", async () => {
    const heard = [];
    const { address } = await bridge((socket) => co2Sensor(socket, heard, 612));
    const { stdout } = await motepack(["monitor", "--device", "mh-z19", "--port", address, "--count", "1"]);
    expect(Buffer.concat(heard).toString("hex")).toBe(READ_CO2);
    expect(readingsIn(stdout)[0].values.co2).toBe(612);
  });

  test("says when nothing answers", async () => {
    const running = await monitorOn(["--poll", READ_CO2, "--every", "0.02"], { schema: SENSORS });
    await until(() => running.stderr.includes("no answer"));
    expect((await running.stop()).stderr.match(/no answer to 3 requests/g)).toHaveLength(1);
  });

  test.each([
    [["--poll", "f"], "whole bytes in hex"],
    [["--poll", "ff", "--every", "0"], "from 10ms to 24h"],
    [["--every", "2"], "It does not thin out readings"],
    [["--poll", "01", "--poll", "02"], "give --poll once"],
    [["--poll", "ff", "--port", "mqtt://127.0.0.1:1/a"], "--poll needs a port that it can write to"],
  ])("refuses %j", async (args, problem) => {
    const { code, stderr } = await motepack(["monitor", ...args], { cwd: project() });
    expect(code).toBe(2);
    expect(stderr).toContain(problem);
  });
});
