import { readdirSync } from "node:fs";
import { join } from "node:path";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { readSchema } from "../../host/io/schema-file.ts";
import { cHeader } from "../../host/targets/c/header.ts";
import { firmwareFunctions } from "../../host/targets/espruino/functions.ts";
import { espruinoModule } from "../../host/targets/espruino/module.ts";
import { lorawanModule } from "../../host/targets/lorawan.ts";

// The generated code, without the runtimes, for a person to read. `npx vitest run test/golden -u` renews it.

const folders = readdirSync(import.meta.dirname).filter((name) => !name.includes("."));
const readable = (code) => format(code, { parser: "babel", printWidth: 110 });

describe.each(folders)("%s", (folder) => {
  const { layout } = readSchema(join(import.meta.dirname, folder, "motepack.yaml"));

  test("Espruino", async () => {
    // A logger would only repeat its message's packer.
    const shown = firmwareFunctions(layout).filter(({ verb }) => verb !== "log");
    const usages = new Map(shown.map(({ name }) => [name, { takesStream: false }]));
    await expect(await readable(espruinoModule(layout, usages))).toMatchFileSnapshot(`${folder}/espruino.js`);
  });

  test("C", async () => {
    const { text } = cHeader(layout, (part) => `/* firmware/arduino/${part} */`);
    await expect(text).toMatchFileSnapshot(`${folder}/motepack.h`);
  });

  test("LoRaWAN", async () => {
    await expect(await readable(lorawanModule(layout))).toMatchFileSnapshot(`${folder}/lorawan.js`);
  });
});
