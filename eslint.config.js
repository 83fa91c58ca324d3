import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const CORE = ["base", "schema", "plan", "codec", "framing", "pipeline"];

const NODE_GLOBALS = ["Buffer", "process", "setImmediate", "require"];
/** The pipeline's clock is handed in. */
const TIMERS = ["setTimeout", "setInterval", "performance"];

/** Each folder of host/, and the others that it may import. A folder of the core may import those before it. */
const LAYERS = {
  ...Object.fromEntries(CORE.map((layer, i) => [layer, CORE.slice(0, i)])),
  targets: CORE,
  library: CORE,
  io: CORE,
  links: [...CORE, "io"],
  simulators: [...CORE, "io", "links"],
  readings: [...CORE, "io"],
  decoders: [...CORE, "io", "links"],
  sources: [...CORE, "decoders", "io", "links"],
  sinks: [...CORE, "io", "links", "readings"],
  explain: [...CORE, "io", "readings"],
  structs: [...CORE, "io"],
  toolchain: [...CORE, "io", "links", "simulators", "targets"],
  monitor: [...CORE, "decoders", "io", "links", "readings", "sources", "sinks", "toolchain"],
};

function layerRules([layer, allowed]) {
  const barred = [...Object.keys(LAYERS), "cli"].filter(
    (other) => other !== layer && !allowed.includes(other),
  );
  const isPortable = CORE.includes(layer);
  const patterns = [
    { regex: `^(\\.\\./)+(${barred.join("|")})/`, message: "Imports point toward base/." },
    ...(isPortable ? [{ regex: "^node:", message: "The core runs in a browser too." }] : []),
  ];
  return {
    files: [`host/${layer}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": [
        "error",
        ...(isPortable ? NODE_GLOBALS : []),
        ...(layer === "pipeline" ? TIMERS : []),
      ],
      ...(layer === "pipeline" && {
        "no-restricted-properties": ["error", { object: "Date", property: "now" }],
      }),
    },
  };
}

export default defineConfig(
  { ignores: ["dist", ".scratch", "**/.motepack", "**/*.yaml.d.ts", "test/golden/*/*.js"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { eqeqeq: "error", "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] } },
  {
    files: ["host/**", "firmware/**/*.ts", "bench/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["host/**"], rules: { "no-duplicate-imports": "error" } },
  // require is how Espruino loads a module, and how a stand-in runs where it is copied with no extension.
  {
    files: ["examples/**", "firmware/espruino/**", "test/frozen/**", "test/support/*.cjs"],
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["test/support/*.cjs"],
    languageOptions: {
      sourceType: "commonjs",
      globals: { console: "readonly", process: "readonly", __filename: "readonly" },
    },
  },
  Object.entries(LAYERS).map(layerRules),
);
