import { dirname } from "node:path";
import { failedError } from "../../base/errors.ts";
import type { SchemaFile } from "../../io/schema-file.ts";
import type { Message } from "../../schema/layout.ts";
import { firmwareFunctions } from "../../targets/espruino/functions.ts";
import { espruinoModule } from "../../targets/espruino/module.ts";
import type { BoardLimits } from "../../targets/espruino/script.ts";
import { MACHINE } from "../../targets/native/module.ts";
import { builtinsOf, type EspruinoBoard } from "../boards.ts";
import { bundle, importRuntime, RUNTIME, type ModuleSet } from "../bundler/bundle.ts";
import { ts, type TS } from "../bundler/typescript.ts";
import { checkBuiltins } from "./builtin-check.ts";
import { asGlobals, keptNames, wordsIn } from "./kept-names.ts";
import { lowerModule } from "./lower.ts";
import { minifyProgram, strayGlobals } from "./minify.ts";
import { linkModules } from "./modules.ts";
import { checkNativeBuild, takeNativePart, type NativePart } from "./native.ts";
import { nodesIn, isJavaScript, loadProgram, placeOf, type CheckedProgram } from "./program.ts";
import { guardTokens } from "./repair.ts";
import { importedNames, importsInUse, splitScript } from "./script.ts";
import { checkSyntax } from "./syntax-check.ts";
import { checkTypes } from "./type-check.ts";
import { analyseUsage } from "./usage.ts";

export interface EspruinoFirmware {
  /** Minified, and plain ASCII. */
  code: string;
  /** The same program for the simulator, whose packers say what they refuse or change. */
  simulatedCode(): Promise<string>;
  /** How much of the code the schema's functions add. */
  generatedBytes: number;
  /** With `native`: each schema's machine code. */
  nativeParts: NativePart[];
  /** The messages that it logs. */
  logged: Message[];
  warnings: string[];
  schemas: SchemaFile[];
}

function runtimeAliases(board: EspruinoBoard): Record<string, string> {
  return {
    [RUNTIME]: "espruino/runtime.ts",
    [MACHINE]: "native/machine.ts",
    "#platform": "espruino/platform.ts",
    "#natives": board.small ? "espruino/fallbacks.ts" : "espruino/natives.ts",
    "#sha256": builtinsOf(board, [board]).get("crypto")?.has("SHA256")
      ? "espruino/sha256.ts"
      : "shared/sha256.ts",
    tslib: "espruino/lowering.ts",
  };
}

/** What is bundled and minified, and the code that goes before and after it as it is. */
interface Parts {
  modules: ModuleSet;
  simulatedModules(): ModuleSet;
  reserved: string[];
  before: string;
  script: string;
  logged: Message[];
  nativeParts: NativePart[];
}

async function partsOf(checked: CheckedProgram, board: EspruinoBoard, native: boolean): Promise<Parts> {
  const { entry, sources, schemas, program, resolve } = checked;
  const builtins = new Set(builtinsOf(board).get("global")!.keys());
  const kept = keptNames(checked);
  const split = isJavaScript(entry) ? splitScript(checked, board, builtins) : undefined;
  const isKept = (name: TS.Identifier): boolean => kept.byFile.get(name.getSourceFile())!.has(name.text);
  const globals = split ? importsInUse(entry) : sources.flatMap(importedNames).filter(isKept);
  const { usages, calls } = analyseUsage(checked, globals);
  const nativeParts = new Map<string, NativePart>();
  for (const [id, schema] of native ? schemas : [])
    nativeParts.set(id, await takeNativePart(schema.layout, usages.get(schema)!, board));
  const code = new Map(split ? [[entry.fileName, split.library]] : []);
  const variables: string[] = [];
  const isEntryImported = sources.some((source) => importsEntry(source, checked));
  for (const source of sources.filter(({ fileName }) => !code.has(fileName))) {
    const names = kept.byFile.get(source)!;
    const lowered = lowerModule(source, program.getTypeChecker(), calls, names);
    const module = asGlobals(lowered, names, source !== entry || isEntryImported);
    code.set(source.fileName, module.code);
    variables.push(...module.variables);
  }
  const generated = (limits: BoardLimits): [string, string][] =>
    [...schemas].map(([id, schema]) => [
      id,
      importRuntime(espruinoModule(schema.layout, usages.get(schema)!, limits)),
    ]);
  for (const [id, text] of generated(board)) code.set(id, text);
  for (const [id, { javaScript }] of nativeParts) code.set(id, `${code.get(id)}\n${javaScript}`);
  const modules = { entry: entry.fileName, code, resolve };
  return {
    modules,
    simulatedModules: () => ({
      ...modules,
      code: new Map([...code, ...generated({ ...board, simulated: true })]),
    }),
    reserved: [
      ...builtins,
      ...kept.reserved,
      ...variables,
      ...wordsIn(split?.script ?? "").filter((word) => word.startsWith("$")),
    ],
    before: variables.length ? `var ${variables.join()};` : "",
    script: split?.script ?? "",
    logged: [...usages].flatMap(([{ layout }, used]) =>
      firmwareFunctions(layout).flatMap(({ verb, name, message }) =>
        verb === "log" && used.has(name) ? [message] : [],
      ),
    ),
    nativeParts: [...nativeParts.values()],
  };
}

function importsEntry(source: TS.SourceFile, { entry, resolve }: CheckedProgram): boolean {
  const { importedFiles } = ts.preProcessFile(source.text);
  return importedFiles.some(({ fileName }) => resolve(fileName, source.fileName) === entry.fileName);
}

function placeOfRequire({ sources, entry }: CheckedProgram, name: string): string {
  const found = nodesIn(...sources).find((node) => ts.isStringLiteralLike(node) && node.text === name);
  return placeOf(found ?? entry);
}

/** A program and the schemas that it imports → one script for the board. */
export async function buildEspruino(
  entry: string,
  board: EspruinoBoard,
  native = false,
): Promise<EspruinoFirmware> {
  if (native) checkNativeBuild(board);
  const checked = loadProgram(entry, board);
  const warnings = [...checkTypes(checked, board), ...checkSyntax(checked), ...checkBuiltins(checked, board)];
  const parts = await partsOf(checked, board, native);
  const { modules, simulatedModules, reserved, before, script, nativeParts } = parts;
  warnings.push(...nativeParts.flatMap((part) => part.warnings));
  const compile = async (set = modules, external?: string[]): Promise<string> =>
    minifyProgram(
      await bundle(set, runtimeAliases(board), external),
      reserved,
      isJavaScript(checked.entry),
      board.shallow,
    );

  let program = await compile();
  const linked = await linkModules(program + script, {
    board,
    folder: dirname(entry),
    placeOf: (name) => placeOfRequire(checked, name),
    warn: (text) => warnings.push(text),
  });
  const stray = await strayGlobals(linked);
  reserved.push(...stray);
  if (stray.length) program = await compile();
  const withoutSchemas = (await compile(modules, [...checked.schemas.keys()])).replace(
    /import[^;]*?"[^"]*";/g,
    "",
  );
  const code = guardTokens(linked + before + program + script);
  if (code.length > board.storageBytes) {
    const problem = `the firmware is ${code.length} bytes, and ${board.title} stores ${board.storageBytes}`;
    throw failedError(problem, "Use fewer modules or messages, or a larger board.");
  }
  const generatedBytes = Math.max(0, program.length - withoutSchemas.length);
  return {
    code,
    simulatedCode: async () => guardTokens(linked + before + (await compile(simulatedModules())) + script),
    generatedBytes,
    nativeParts,
    logged: parts.logged,
    warnings,
    schemas: [...checked.schemas.values()].filter(({ layout }) => layout.messages.length),
  };
}
