import { expect, test } from "vitest";
import { motepack, start, until } from "../support/cli.ts";
import { bridge, framesOf, upTo } from "../support/live.ts";
import { scratch } from "../support/scratch.ts";

const cwd = scratch({ "motepack.yaml": { messages: { other: { fields: { v: "u8" } } } } });
const portsNamedIn = (text) =>
  [...text.matchAll(/^(.*): the board runs another layout/gm)].map(([, port]) => port).sort();

test("each port whose board runs another layout is named, live and in the recording", async () => {
  const lines = [await bridge(), await bridge()];
  const ports = lines.map(({ address }) => address).sort();
  const running = start(["monitor", ...ports.flatMap((port) => ["--port", port]), "--record", "log"], {
    cwd,
  });
  for (const line of lines) (await line.next()).write(framesOf(upTo(4)));
  await until(() => portsNamedIn(running.stderr).length >= 2);
  running.child.kill("SIGINT");
  for (const { stderr } of [await running.done, await motepack(["decode", "log"], { cwd })])
    expect(portsNamedIn(stderr)).toEqual(ports);
});

test.each([
  ["monitor --port a b", "--port a --port b"],
  ["monitor --line x -p a b --count 1", "-p a -p b"],
  ["monitor --port=a b c", "--port a --port b"],
  ["monitor --port a --line x y", "--line x --line y"],
  ["monitor --port a --count 1 b", undefined],
])("%s is told which option to repeat, if any", async (line, advice) => {
  const { stderr, code } = await motepack(line.split(" "), { cwd });
  expect([/as in (.*)/.exec(stderr)?.[1], code]).toEqual([advice, 2]);
});
