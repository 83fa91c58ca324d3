import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { failedError, usageError, type MotepackError } from "../../base/errors.ts";
import { decodeText } from "../../base/text-encoding.ts";
import { readSchema, type SchemaFile } from "../../io/schema-file.ts";
import { NO_MESSAGES } from "../../schema/layout.ts";
import { espruinoTypes } from "../../targets/espruino/types.ts";
import type { EspruinoBoard } from "../boards.ts";
import { ts, type TS } from "../bundler/typescript.ts";
import { boardDeclarations, untypedDeclarations, writeEditorTypes } from "./declarations.ts";
import { COMPILER_SETTINGS } from "./settings.ts";

/** A firmware's source files, with their types. */
export interface CheckedProgram {
  program: TS.Program;
  entry: TS.SourceFile;
  sources: TS.SourceFile[];
  /** The schemas that they import, by the name of the declarations that stand for each. */
  schemas: Map<string, SchemaFile>;
  globals: TS.SourceFile;
  /** The file that an import stands for. */
  resolve(specifier: string, importer: string): string | undefined;
  withNullChecks(): CheckedProgram;
  /** The same with the board's objects and modules as `any`. */
  withUntypedBoard(): CheckedProgram;
}

/** Gives a gateway's functions to a program that has no schema. */
const GATEWAY = "motepack/gateway";
const OPTIONS = ts.convertCompilerOptionsFromJson({ ...COMPILER_SETTINGS, checkJs: true }, ".").options;

/** TypeScript spells every path with forward slashes. */
function normalize(...path: string[]): string {
  return resolve(...path).replaceAll("\\", "/");
}

export function locate(source: TS.SourceFile, position: number): string {
  const { line, character } = source.getLineAndCharacterOfPosition(position);
  return `${relative(".", source.fileName)}:${line + 1}:${character + 1}`;
}

export function placeOf(node: TS.Node): string {
  return locate(node.getSourceFile(), node.getStart());
}

export function errorAt(node: TS.Node, problem: string, advice: string): MotepackError {
  return failedError(`${placeOf(node)} ${problem}`, advice);
}

/** The roots and all that they hold, in the order of the source. */
export function nodesIn(...roots: TS.Node[]): TS.Node[] {
  const nodes: TS.Node[] = [];
  const visit = (node: TS.Node): void => {
    nodes.push(node);
    node.forEachChild(visit);
  };
  roots.forEach(visit);
  return nodes;
}

export function isJavaScript({ fileName }: TS.SourceFile): boolean {
  return /\.[cm]?js$/.test(fileName);
}

function isOwn(specifier: string): boolean {
  return specifier.startsWith(".") || specifier === GATEWAY;
}

function isSchema(file: string): boolean {
  if (/\.ya?ml$/i.test(file)) return true;
  return /\.json$/i.test(file) && existsSync(file) && /"messages"\s*:/.test(decodeText(readFileSync(file)));
}

/** TypeScript's own declarations take longer to parse than a program, and a build may load them twice. */
const parsedLibraries = new Map<string, TS.SourceFile | undefined>();

function keepLibraries(host: TS.CompilerHost): void {
  const parse = host.getSourceFile.bind(host);
  host.getSourceFile = (file, version) => {
    if (!file.startsWith(host.getDefaultLibLocation!())) return parse(file, version);
    if (!parsedLibraries.has(file)) parsedLibraries.set(file, parse(file, version));
    return parsedLibraries.get(file);
  };
}

export function loadProgram(
  entryFile: string,
  board: EspruinoBoard,
  options = OPTIONS,
  declarations = boardDeclarations(board),
): CheckedProgram {
  const globalsFile = normalize(dirname(entryFile), ".motepack", "espruino.d.ts");
  const gatewayFile = normalize(dirname(entryFile), ".motepack", "gateway.d.ts");
  const generated = new Map([
    [globalsFile, declarations],
    [gatewayFile, espruinoTypes(NO_MESSAGES)],
  ]);
  const schemas = new Map<string, SchemaFile>();
  const host = ts.createCompilerHost(OPTIONS, true);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  keepLibraries(host);
  host.readFile = (file) =>
    generated.get(file) ?? (host.fileExists(file) ? decodeText(readFileSync(file)) : undefined);

  const resolveModule = (specifier: string, importer: string): TS.ResolvedModuleFull | undefined => {
    const file = normalize(dirname(importer), specifier);
    if (specifier === GATEWAY) {
      // A schema is known by its identity, so resolving it again must not replace it.
      if (!schemas.has(gatewayFile))
        schemas.set(gatewayFile, { file: entryFile, text: "", layout: NO_MESSAGES });
      return { resolvedFileName: gatewayFile, extension: ts.Extension.Dts };
    }
    if (!isSchema(file)) return ts.resolveModuleName(specifier, importer, OPTIONS, host).resolvedModule;
    const resolvedFileName = `${file}.d.ts`;
    if (!schemas.has(resolvedFileName)) {
      const schema = readSchema(relative(".", file));
      schemas.set(resolvedFileName, schema);
      generated.set(resolvedFileName, espruinoTypes(schema.layout));
      writeEditorTypes(schema, board);
    }
    return { resolvedFileName, extension: ts.Extension.Dts };
  };
  host.resolveModuleNameLiterals = (literals, importer) =>
    literals.map(({ text }) => ({
      resolvedModule: isOwn(text) ? resolveModule(text, importer) : undefined,
    }));

  const program = ts.createProgram([normalize(entryFile), globalsFile], options, host);
  const entry = program.getSourceFile(normalize(entryFile));
  if (!entry) {
    throw usageError(`${entryFile} is not TypeScript or JavaScript`, "Name a .ts or .js file.");
  }
  const sources = program.getSourceFiles().filter((source) => !source.isDeclarationFile);
  sources.forEach(refusePackages);
  return {
    program,
    entry,
    sources,
    schemas,
    globals: program.getSourceFile(globalsFile)!,
    resolve: (specifier, importer) => resolveModule(specifier, importer)?.resolvedFileName,
    withNullChecks: () => loadProgram(entryFile, board, { ...options, strictNullChecks: true }, declarations),
    withUntypedBoard: () => loadProgram(entryFile, board, options, untypedDeclarations(board)),
  };
}

function refusePackages(source: TS.SourceFile): void {
  for (const statement of source.statements) {
    const isImport = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
    const specifier = isImport ? statement.moduleSpecifier : undefined;
    if (specifier && ts.isStringLiteral(specifier) && !isOwn(specifier.text)) {
      const advice = `Import your own files as "./name", and load an Espruino module with require(${specifier.getText()}).`;
      throw errorAt(specifier, `firmware cannot import the package ${specifier.getText()}`, advice);
    }
  }
}
