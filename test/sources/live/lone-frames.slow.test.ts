import { expect } from "vitest";
import { loadSchema } from "../../../host/library/index.ts";
import { mosquitto } from "../../support/broker.ts";
import { motepack, readingsIn, start, until } from "../../support/cli.ts";
import { COUNTED, framesOf, monitorOn, upTo } from "../../support/live.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

const SCHEMA = {
  messages: { m: { id: 1, ...COUNTED.messages.m }, alarm: { id: 2, fields: { zone: "u32" } } },
};

/** A gateway with no schema, and a decoder that records. */
async function fleet() {
  const broker = await mosquitto();
  const cwd = scratch({ "motepack.yaml": SCHEMA });
  const decoder = start(["monitor", "--port", `${broker.url}/motepack/raw`, "--record", "log"], { cwd });
  await until(() => decoder.stderr.includes("subscribed"));
  const { board } = await monitorOn(["--mqtt", broker.url, "--raw"], { cwd: scratch() });
  return { cwd, decoder, board };
}

const alarm = (zone) => Buffer.from(loadSchema(SCHEMA).encodeFrame("alarm", { zone }));

testWith("mosquitto")("a message that comes once passes a gateway, and damage is no reading", async () => {
  const { cwd, decoder, board } = await fleet();
  board.write(alarm(7));
  await until(() => decoder.stdout.includes('"zone":7'));
  for (const at of upTo(10, 1)) {
    const frame = alarm(9);
    frame[at] = frame[at] === 0x51 ? 0x52 : 0x51;
    board.write(frame);
  }
  board.write(alarm(8));
  await until(() => decoder.stdout.includes('"zone":8'));
  decoder.child.kill("SIGINT");
  for (const { stdout, stderr } of [await decoder.done, await motepack(["decode", "log"], { cwd })]) {
    expect(readingsIn(stdout).map(({ values }) => values.zone)).toEqual([7, 8]);
    expect(stderr).toContain("2 readings, 10 damaged");
    expect(stderr).not.toContain("runs another layout");
  }
});

testWith("mosquitto")("a board of another layout is still named through a gateway", async () => {
  const { decoder, board } = await fleet();
  board.write(Buffer.concat([framesOf(upTo(3)), alarm(1)]));
  await until(() => decoder.stdout.includes("alarm"));
  expect(decoder.stderr.match(/runs another layout/g)).toHaveLength(1);
  expect(readingsIn(decoder.stdout)).toHaveLength(1);
});
