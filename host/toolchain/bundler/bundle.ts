import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { rollup, type Plugin } from "rollup";
import { packageFile, requireFromPackage } from "../../io/package-root.ts";
import { toES5 } from "./es5.ts";
import { ts, type TS } from "./typescript.ts";

/** ES5 modules by name, and how their imports find each other. */
export interface ModuleSet {
  entry: string;
  code: ReadonlyMap<string, string>;
  resolve(specifier: string, importer: string): string | undefined;
  keepsExports?: boolean;
}

export const RUNTIME = "#runtime";
/** What let the bundler drop an unused built-in in natives.ts. Those that are left need it no more. */
const NATIVE_WRAPPER = /\/\* @__PURE__ \*\/ \(function \(\) \{ return ([\w.]+); \}\)\(\)/g;
const lowered = new Map<string, string>();

function loadRuntimeFile(file: string): string {
  if (!lowered.has(file)) {
    const text = readFileSync(file, "utf8");
    lowered.set(file, file.endsWith(".ts") ? toES5(text, file) : text);
  }
  return lowered.get(file)!;
}

/** Generated code calls the runtime by plain names: this imports those that it does not define itself. */
export function importRuntime(generated: string): string {
  const source = ts.createSourceFile("generated.js", generated, ts.ScriptTarget.ES5, true);
  const called = new Set<string>();
  const defined = new Set(["print", "isNaN"]);
  const visit = (node: TS.Node): void => {
    if (ts.isCallExpression(node) && ts.isIdentifier(node.expression)) called.add(node.expression.text);
    if (
      ts.isIdentifier(node) &&
      /^(fromText|fromCobs|joinTwelves)$/.test(node.text) &&
      ts.isCallExpression(node.parent)
    )
      called.add(node.text);
    if (ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node) || ts.isParameter(node))
      defined.add(node.name!.getText());
    node.forEachChild(visit);
  };
  visit(source);
  for (const name of defined) called.delete(name);
  return `import { ${[...called].join(", ")} } from "${RUNTIME}";\n${generated}`;
}

/**
 * Joins the modules and the runtime that they use into one script, dropping what is unused.
 * `aliases` maps the runtime's `#` imports to files under firmware/.
 */
export async function bundle(
  modules: ModuleSet,
  aliases: Readonly<Record<string, string>>,
  external: readonly string[] = [],
): Promise<string> {
  const plugin: Plugin = {
    name: "motepack",
    resolveId(specifier, importer) {
      if (!importer) return specifier;
      const alias = aliases[specifier];
      if (alias && importer !== packageFile("firmware", alias)) return packageFile("firmware", alias);
      if (specifier === "tslib") return requireFromPackage.resolve("tslib/tslib.es6.mjs");
      if (!modules.code.has(importer)) return resolve(dirname(importer), specifier);
      const id = modules.resolve(specifier, importer);
      return id && { id, external: external.includes(id) };
    },
    load(id) {
      const code = modules.code.get(id);
      // What `eval` uses looks unused.
      if (code && /\beval\(/.test(code)) return { code, moduleSideEffects: "no-treeshake" };
      return code ?? loadRuntimeFile(id);
    },
  };
  const build = await rollup({
    input: modules.entry,
    plugins: [plugin],
    preserveEntrySignatures: modules.keepsExports ? "strict" : false,
    // The runtime's modules do nothing by being loaded.
    treeshake: { moduleSideEffects: (id) => modules.code.has(id) },
    onwarn: () => undefined,
  });
  const { output } = await build.generate({ format: "es", generatedCode: "es5", freeze: false });
  return output[0].code.replace(NATIVE_WRAPPER, "$1");
}
