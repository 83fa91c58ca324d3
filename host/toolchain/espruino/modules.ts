import { existsSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { parse } from "acorn";
import { simple } from "acorn-walk";
import { messageOf, MotepackError, show } from "../../schema/errors.ts";
import type { EspruinoBoard } from "../boards.ts";
import { cacheFolder, saveToCache } from "../cache.ts";
import { minifyModule } from "./minify.ts";

const STORE = "https://www.espruino.com/modules";
const DOWNLOAD_MS = 15_000;

export interface ModuleSearch {
  board: EspruinoBoard;
  /** The folder that holds modules/. */
  folder: string;
  /** Where the program asks for a module, for errors. */
  placeOf(name: string): string;
}

function requiredBy(code: string): string[] {
  const names: string[] = [];
  simple(parse(code, { ecmaVersion: 2020 }), {
    CallExpression({ callee, arguments: [name] }) {
      const isRequire = callee.type === "Identifier" && callee.name === "require";
      if (isRequire && name?.type === "Literal" && typeof name.value === "string") names.push(name.value);
    },
  });
  return names;
}

/** Read as Latin-1, a file's bytes stay the bytes that the board will see. */
function textOf(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/^\xef\xbb\xbf/, "");
}

async function download(store: string, name: string): Promise<Buffer | undefined> {
  for (const file of [`${name}.min.js`, `${name}.js`]) {
    const response = await fetch(`${store}/${file}`, { signal: AbortSignal.timeout(DOWNLOAD_MS) });
    if (response.ok) return Buffer.from(await response.arrayBuffer());
    await response.body?.cancel();
    if (response.status !== 404) throw new Error(`it answered ${response.status}`);
  }
  return undefined;
}

async function loadModule(name: string, where: string, folder: string): Promise<string> {
  const local = join(folder, "modules", name.endsWith(".js") ? name : `${name}.js`);
  const refuse = (problem: string, advice = `Put a copy at ${relative(".", local)}.`): never => {
    throw new MotepackError("failed", `${where} ${problem}`, advice);
  };
  const prepare = (bytes: Buffer, origin: string): Promise<string> =>
    minifyModule(name, textOf(bytes)).catch((error: unknown) =>
      refuse(`the module ${name} from ${origin} is not JavaScript: ${messageOf(error)}`, "Correct it."),
    );
  if (!/^\w[\w.-]*$/.test(name)) {
    refuse(
      `${show(name)} is not a module's name`,
      "Import your own files; require takes a name such as BME280.",
    );
  }
  if (existsSync(local)) return prepare(readFileSync(local), relative(".", local));

  const store = (process.env["MOTEPACK_MODULE_URL"] ?? STORE).replace(/\/$/, "");
  const cached = join(cacheFolder(), "modules", store.replace(/\W+/g, "-"), `${name}.js`);
  if (existsSync(cached)) return prepare(readFileSync(cached), cached);
  const bytes = await download(store, name).catch((error: unknown) =>
    refuse(
      `cannot download the module ${name} from ${store}: ${messageOf((error as Error).cause ?? error)}`,
      `Go online once to cache it, or put a copy at ${relative(".", local)}.`,
    ),
  );
  if (!bytes) return refuse(`there is no module ${name} on the board, in modules/ or at ${store}`);
  const code = await prepare(bytes, store);
  saveToCache(cached, bytes);
  return code;
}

/** Statements that give the board each module that `code` requires, and those that they require. */
export async function linkModules(code: string, search: ModuleSearch): Promise<string> {
  const seen = new Set(search.board.modules.split(" "));
  const link = async (requirer: string, where?: string): Promise<string> => {
    let statements = "";
    for (const name of requiredBy(requirer)) {
      if (seen.has(name)) continue;
      seen.add(name);
      const place = where ?? search.placeOf(name);
      const module = await loadModule(name, place, search.folder);
      statements += (await link(module, place)) + module;
    }
    return statements;
  };
  return link(code);
}
