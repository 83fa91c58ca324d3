import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { SerialPort } from "serialport";
import { expect } from "vitest";
import { air, Device } from "../../support/bluetooth/air.ts";
import { readingsIn } from "../../support/cli.ts";
import { plugInEspruino } from "../../support/pty.ts";
import { afterFile, scratch } from "../../support/scratch.ts";
import { testWith } from "../../support/tools.ts";
import { WEATHER, WEATHER_SCHEMA } from "../../support/vectors.ts";

const onBoard = testWith("espruino", "socat");
const PORT = "ble:c0:ff:ee:00:1a:2b";

/** The real interpreter behind the UART service, with XOFF and XON among its output. */
async function bench(schema) {
  const cwd = scratch({ "motepack.yaml": schema });
  const { path } = await plugInEspruino(join(cwd, "port"), cwd);
  const line = new SerialPort({ path, baudRate: 9600 }).on("error", () => {});
  afterFile(() => line.isOpen && line.close());
  const board = new Device("Espruino 1a2b", PORT.slice(4), { onWrite: (bytes) => line.write(bytes) });
  line.on("data", (chunk) => board.print([...chunk.subarray(0, 3), 0x13, 0x11, ...chunk.subarray(3)]));
  const { run } = await air([board], { cwd });
  const flash = (source, ...options) => {
    writeFileSync(join(cwd, "main.ts"), source);
    return run("flash", "--port", PORT, ...options);
  };
  return { board, run, flash };
}

async function readingsOf(flash, index, repeat, ...options) {
  const source = `import { sendWeather } from "./motepack.yaml";
    const send = () => sendWeather([${JSON.stringify(WEATHER[index].values)}][0]);\n${repeat};`;
  const { stdout, stderr } = await flash(source, "--monitor", "--count", "2", ...options);
  expect(
    readingsIn(stdout).map(({ values }) => values),
    stderr,
  ).toEqual(Array(2).fill(WEATHER[index].values));
  return stderr;
}

onBoard("flash --monitor shows the readings of a board that was idle, streaming or spinning", async () => {
  const { flash, board } = await bench(WEATHER_SCHEMA);
  await readingsOf(flash, 0, "setInterval(send, 5)");
  await readingsOf(flash, 1, "for (;;) { send(); for (const end = getTime() + 0.02; getTime() < end; ); }");
  await readingsOf(flash, 2, "setInterval(send, 20)", "--ram");
  expect(board.central).toBeUndefined();
});

onBoard("flash starts over when the connection drops in the middle of the code", async () => {
  const { flash, board } = await bench(WEATHER_SCHEMA);
  const pass = board.onWrite;
  board.onWrite = (bytes) => {
    pass(bytes);
    if (board.connections === 1 && bytes.includes("long long")) board.drop();
  };
  const stderr = await readingsOf(flash, 3, `print("${"long ".repeat(600)}"); setInterval(send, 20)`);
  expect(stderr).toMatch(/start over\n[^]*verified and started/);
});

onBoard("send reaches a handler, and shows its answer", async () => {
  const fields = { list: { type: "u8", count: 40 } };
  const { flash, run } = await bench({ messages: { order: { id: 1, fields }, echo: { id: 2, fields } } });
  await flash('import { onOrder, sendEcho } from "./motepack.yaml";\nonOrder((order) => sendEcho(order));');
  const list = Array.from({ length: 40 }, (_, i) => i);
  const { stdout, stderr } = await run(
    "send",
    "order",
    `list=${list}`,
    "-p",
    "ble:Espruino 1a2b",
    "-m",
    "-n",
    "1",
  );
  expect(readingsIn(stdout), stderr).toMatchObject([{ message: "echo", values: { list } }]);
});
