import { existsSync, readFileSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { simple } from "acorn-walk";
import { failedError, messageOf, show } from "../../base/errors.ts";
import { modulesOf, type EspruinoBoard } from "../boards.ts";
import { cacheFolder, saveToCache } from "../cache.ts";
import { minifyModule } from "./minify.ts";
import { parseScript } from "./parse.ts";

const STORE = "https://www.espruino.com/modules";
const DOWNLOAD_MS = 15_000;

export interface ModuleSearch {
  board: EspruinoBoard;
  /** The folder that holds modules/. */
  folder: string;
  /** Where the program asks for a module, for errors. */
  placeOf(name: string): string;
  warn(text: string): void;
}

/** The modules that some code requires, except those that it gives the board itself. */
function requiredBy(code: string): string[] {
  const required: string[] = [];
  const given = new Set<string>();
  simple(parseScript(code), {
    CallExpression({ callee, arguments: [name, content] }) {
      if (name?.type !== "Literal" || typeof name.value !== "string") return;
      const called = code.slice(callee.start, callee.end);
      if (called === "require") required.push(name.value);
      else if (content && /\.(?:write|addCached)$/.test(called)) given.add(name.value);
    },
  });
  return required.filter((name) => !given.has(name));
}

/** Read as Latin-1, a file's bytes stay the bytes that the board will see. */
function textOf(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/^\xef\xbb\xbf/, "");
}

/** The first of some addresses that has a file. */
async function download(addresses: string[]): Promise<Buffer | undefined> {
  for (const address of addresses) {
    const response = await fetch(address, { signal: AbortSignal.timeout(DOWNLOAD_MS) });
    if (response.ok) return Buffer.from(await response.arrayBuffer());
    await response.body?.cancel();
    if (response.status !== 404) throw new Error(`it answered ${response.status}`);
  }
  return undefined;
}

/** Empty for a module that is left to the board's Storage. */
async function loadModule(name: string, where: string, { folder, warn }: ModuleSearch): Promise<string> {
  const isAddress = /^https?:\/\/[!-~]+$/.test(name);
  const file = isAddress ? name.replace(/.*\//, "").replace(/[^\w.-]/g, "-") : name;
  const local = join(folder, "modules", file.endsWith(".js") ? file : `${file}.js`);
  const refuse = (problem: string, advice: string): never => {
    throw failedError(`${where} ${problem}`, advice);
  };
  const prepare = (bytes: Buffer, origin: string): Promise<string> =>
    minifyModule(name, textOf(bytes)).catch((error: unknown) =>
      refuse(`the module ${name} from ${origin} is not JavaScript: ${messageOf(error)}`, "Correct it."),
    );
  if (!isAddress && !/^\w[\w.-]*$/.test(name)) {
    refuse(
      `${show(name)} is not a module's name`,
      "Import your own files; require takes a name such as BME280.",
    );
  }
  if (existsSync(local))
    return statSync(local).size ? prepare(readFileSync(local), relative(".", local)) : "";

  const store = isAddress ? name : (process.env["MOTEPACK_MODULE_URL"] ?? STORE).replace(/\/$/, "");
  const cached = join(cacheFolder(), "modules", store.replace(/\W+/g, "-"), `${file}.js`);
  if (existsSync(cached)) return prepare(readFileSync(cached), cached);
  const addresses = isAddress ? [name] : [`${store}/${name}.min.js`, `${store}/${name}.js`];
  const bytes = await download(addresses).catch((error: unknown) =>
    refuse(
      `cannot download the module ${name} from ${store}: ${messageOf((error as Error).cause ?? error)}`,
      `Go online once to cache it, or put a copy at ${relative(".", local)}. If the module is already in the board's Storage, put an empty file there.`,
    ),
  );
  if (!bytes) {
    warn(
      `${where} there is no module ${name} in modules/ or at ${store}, so it must be in the board's Storage`,
    );
    return "";
  }
  const code = await prepare(bytes, store);
  saveToCache(cached, bytes);
  return code;
}

/** Statements that give the board each module that `code` requires, and those that they require. */
export async function linkModules(code: string, search: ModuleSearch): Promise<string> {
  const seen = modulesOf(search.board);
  const link = async (requirer: string, where?: string): Promise<string> => {
    let statements = "";
    for (const name of requiredBy(requirer)) {
      if (seen.has(name)) continue;
      seen.add(name);
      const place = where ?? search.placeOf(name);
      const module = await loadModule(name, place, search);
      statements += (await link(module, place)) + module;
    }
    return statements;
  };
  return link(code);
}
