import { expect } from "vitest";
import { mosquitto } from "../../support/broker.ts";
import { readingsIn, start, until } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";

testWith("mosquitto")("a topic may carry items that repeat, as bytes, as hex or in JSON", async () => {
  const broker = await mosquitto();
  const { client } = await broker.subscriber("unused");
  const cwd = scratch({
    "motepack.yaml": "messages: { m: { fields: { s: { flat: true, tag: u8, items: { 1: { a: u32 } } } } } }",
  });
  const monitor = start(["monitor", "--port", `${broker.url}/in`, "--count", "3"], { cwd });
  await until(() => monitor.stderr.includes("subscribed"));
  const hex = "01050000000106000000";
  for (const payload of [Buffer.from(hex, "hex"), hex, JSON.stringify({ payload: hex })])
    await client.publishAsync("in", payload, { qos: 1 });
  const { stdout } = await monitor.done;
  expect(readingsIn(stdout).map(({ values }) => values)).toEqual(Array(3).fill({ a: 5, a_2: 6 }));
});
