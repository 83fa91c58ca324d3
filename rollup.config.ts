import { readFileSync, rmSync } from "node:fs";
import commonjs from "@rollup/plugin-commonjs";
import json from "@rollup/plugin-json";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import type { RollupOptions } from "rollup";
import { dts } from "rollup-plugin-dts";
import esbuild from "rollup-plugin-esbuild";
import license from "rollup-plugin-license";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8")) as { dependencies: object };
const library = { index: "host/library/index.ts", codec: "host/library/codec.ts" };

/** The small libraries that every command needs are bundled: loading their many files is most of a start. */
function isExternal(id: string): boolean {
  return id.startsWith("node:") || Object.keys(dependencies).some((name) => `${id}/`.startsWith(`${name}/`));
}

rmSync("dist", { recursive: true, force: true });

const config: RollupOptions[] = [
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
      nodeResolve({ preferBuiltins: true }),
      commonjs(),
      json(),
      esbuild({ target: "es2022" }),
      license({ thirdParty: { output: "dist/THIRD-PARTY-LICENSES.txt" } }),
    ],
  },
  {
    input: library,
    external: isExternal,
    output: { dir: "dist", chunkFileNames: "parts/[name].d.ts" },
    plugins: [dts()],
  },
];

export default config;
