import { chmodSync, readFileSync, rmSync } from "node:fs";
import { basename } from "node:path";
import commonjs from "@rollup/plugin-commonjs";
import json from "@rollup/plugin-json";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import type { Plugin, RollupOptions } from "rollup";
import esbuild from "rollup-plugin-esbuild";
import license from "rollup-plugin-license";
import { globSync } from "tinyglobby";
import { splitDeviceFile } from "./host/schema/catalogue.ts";
import { jsonSchema } from "./host/schema/json-schema.ts";
import { PARTS, PARTS_FOLDER } from "./host/toolchain/espruino/espruino-parts.ts";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8")) as { dependencies: object };
const PAGE = "host/sinks/web/page";
const library = {
  index: "host/library/index.ts",
  codec: "host/library/codec.ts",
  devices: "host/library/devices.ts",
};

/** The small libraries that every command needs are bundled: loading their many files is most of a start. */
function isExternal(id: string): boolean {
  return id.startsWith("node:") || Object.keys(dependencies).some((name) => `${id}/`.startsWith(`${name}/`));
}

const jsonSchemaFile: Plugin = {
  name: "json-schema",
  generateBundle() {
    this.emitFile({
      type: "asset",
      fileName: "motepack.schema.json",
      source: JSON.stringify(jsonSchema(), null, 2),
    });
  },
};

const DEVICE_SCHEMAS = "virtual:device-schemas";

/** A browser cannot read devices/, so `motepack/devices` carries the schemas. */
const deviceSchemas: Plugin = {
  name: "device-schemas",
  resolveId: (id) => (id === DEVICE_SCHEMAS ? id : null),
  load(id) {
    if (id !== DEVICE_SCHEMAS) return null;
    const schemas = globSync("devices/*.yaml")
      .sort()
      .map((file) => [basename(file, ".yaml"), splitDeviceFile(readFileSync(file, "utf8")).text]);
    return `export default ${JSON.stringify(Object.fromEntries(schemas), null, 1)};`;
  },
};

/** Copied unchanged, so each keeps its notice, and is the source form that the MPL asks for. */
const espruinoFiles: Plugin = {
  name: "espruino-files",
  generateBundle() {
    const read = (file: string): Buffer => readFileSync(`node_modules/espruino/${file}`);
    const emit = (file: string, source: string | Buffer): string =>
      this.emitFile({ type: "asset", fileName: `${PARTS_FOLDER}/${file}`, source });
    for (const file of [...PARTS, "LICENSE"]) emit(file, read(file));
    const { version } = JSON.parse(read("package.json").toString()) as { version: string };
    const notice = [
      `These files are unchanged copies from the npm package espruino ${version}, by Gordon Williams and others:`,
      "https://github.com/espruino/EspruinoTools",
      "",
      "The package is under the Apache License 2.0, which is in LICENSE. These files are under the",
      "Mozilla Public License 2.0, which is at https://mozilla.org/MPL/2.0/:",
      "",
      ...PARTS.filter((part) => read(part).includes("mozilla.org/MPL/2.0")),
    ];
    emit("NOTICE", `${notice.join("\n")}\n`);
  },
};

const pageFiles: Plugin = {
  name: "page-files",
  generateBundle() {
    const styles = ["node_modules/uplot/dist/uPlot.min.css", `${PAGE}/page.css`, `${PAGE}/form.css`].map(
      (file) => readFileSync(file, "utf8"),
    );
    this.emitFile({ type: "asset", fileName: "page.css", source: styles.join("\n") });
    this.emitFile({ type: "asset", fileName: "index.html", source: readFileSync(`${PAGE}/index.html`) });
  },
};

/** `npm link` sets this bit only once, and each build writes a new file. */
const executable: Plugin = {
  name: "executable",
  writeBundle: () => chmodSync("dist/cli.js", 0o755),
};

const code: RollupOptions[] = [
  {
    input: { ...library, cli: "host/cli/main.ts" },
    external: isExternal,
    output: {
      dir: "dist",
      chunkFileNames: "parts/[name]-[hash].js",
      hoistTransitiveImports: false,
      banner: ({ name }) => (name === "cli" ? "#!/usr/bin/env node" : ""),
    },
    plugins: [
      deviceSchemas,
      nodeResolve({ preferBuiltins: true }),
      commonjs(),
      json(),
      // Reading the code is a sixth of a start. Names stay, for stack traces.
      esbuild({ target: "es2022", minifyWhitespace: true }),
      jsonSchemaFile,
      espruinoFiles,
      executable,
      license({ thirdParty: { output: "dist/THIRD-PARTY-LICENSES.txt" } }),
    ],
  },
  {
    input: `${PAGE}/page.ts`,
    output: { dir: "dist/page" },
    plugins: [
      nodeResolve(),
      esbuild({ target: "es2020", minify: true }),
      pageFiles,
      license({ thirdParty: { output: "dist/page/THIRD-PARTY-LICENSES.txt" } }),
    ],
  },
];

async function declarations(): Promise<RollupOptions> {
  const { dts } = await import("rollup-plugin-dts");
  return {
    input: library,
    external: isExternal,
    output: { dir: "dist", chunkFileNames: "parts/[name].d.ts" },
    plugins: [dts()],
  };
}

/** Type declarations are slow to make, so a build keeps the last ones unless it is given `--configTypes`. */
export default async function config({ configTypes }: { configTypes?: boolean }): Promise<RollupOptions[]> {
  for (const file of globSync("dist/**", { ignore: configTypes ? [] : ["**/*.d.ts"] })) rmSync(file);
  return configTypes ? [...code, await declarations()] : code;
}
