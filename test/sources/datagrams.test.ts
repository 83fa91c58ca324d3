import { createSocket } from "node:dgram";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadSchema } from "../../host/library/index.ts";
import { datagramReader } from "../../host/sources/datagrams.ts";
import { motepack, readingsIn, start, until } from "../support/cli.ts";
import { COUNTED, framesOf } from "../support/live.ts";
import { layoutWith } from "../support/locks.ts";
import { pipelineFor } from "../support/pipeline.ts";
import { scratch } from "../support/scratch.ts";
import { slowTest } from "../support/tools.ts";

const payloadOf = (n) => Buffer.from(loadSchema(COUNTED).encode("m", { node: 1, n, t: 21.5 }));

test.each([
  ["two frames", framesOf([1, 2]), [1, 2], []],
  ["a frame with no newline", framesOf([1]).subarray(0, -1), [1], []],
  ["a payload", payloadOf(10), [10], []],
  ["a padded payload", Buffer.concat([payloadOf(3), Buffer.alloc(9)]), [3], []],
  [
    "a frame of another layout",
    loadSchema("messages: { a: { fields: { b: u8 } } }").encodeFrame("a", { b: 1 }),
    [],
    ["fault"],
  ],
  ["another program's text", Buffer.from("M-SEARCH * HTTP/1.1"), [], ["fault"]],
  ["a cut payload", payloadOf(3).subarray(1), [], ["refused"]],
])("a datagram with %s", (_, bytes, counts, codes) => {
  const layout = layoutWith(COUNTED);
  const { newSession, readings, notices } = pipelineFor(layout);
  datagramReader(layout, {}, newSession())(bytes, "192.0.2.7", {});
  expect(readings).toMatchObject(counts.map((n) => ({ values: { n }, meta: { device: "192.0.2.7" } })));
  expect(notices.map(({ code }) => code)).toEqual(codes);
});

slowTest("a monitor hears datagrams, and its recording gives the same", async () => {
  const cwd = scratch({ "motepack.yaml": COUNTED });
  const monitor = start(["monitor", "--port", "udp://127.0.0.1:0", "--count", "3", "--record", "log"], {
    cwd,
  });
  await until(() => monitor.stderr.includes("listening"));
  const [socket, [, port]] = [createSocket("udp4"), /:(\d+);/.exec(monitor.stderr)];
  const second = await motepack(["monitor", "--port", `udp://127.0.0.1:${port}`], { cwd });
  expect(second.stderr).toContain("another program listens there");
  for (const bytes of [payloadOf(0), "who is there?", framesOf([1, 2])])
    socket.send(bytes, Number(port), "127.0.0.1");
  const { stdout, stderr } = await monitor.done;
  socket.close();
  expect(readingsIn(stdout)).toMatchObject(
    [0, 1, 2].map((n) => ({ values: { n }, meta: { device: "127.0.0.1" } })),
  );
  expect(stderr).toContain("3 readings, 1 damaged, 0 lost");
  expect(await motepack(["decode", "log"], { cwd })).toMatchObject({
    stdout,
    stderr: expect.stringContaining("1 damaged"),
  });
  // A reader of version 1 would pass over the datagrams, and does refuse another version.
  expect(readingsIn(readFileSync(join(cwd, "log"), "utf8"))[1]).toMatchObject({
    motepack: "recording",
    version: 2,
  });
});
