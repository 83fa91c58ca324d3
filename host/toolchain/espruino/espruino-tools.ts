import { readFileSync } from "node:fs";
import { createContext, runInContext } from "node:vm";
import * as acorn from "acorn";
import { requireFromPackage } from "../../sources/package-root.ts";

// The `espruino` package sets globals and logs as it goes, and its index.js starts drivers that reach
// for D-Bus and the web. So only the parts below are loaded, in a context of their own that has
// neither `require` nor `fetch`.
const PARTS = [
  "espruino.js",
  "core/utils.js",
  "core/config.js",
  "core/env.js",
  "core/serial.js",
  "core/codeWriter.js",
  "plugins/pretokenise.js",
  "plugins/saveOnSend.js",
  "plugins/setTime.js",
];
const PORT = "motepack";

interface Device {
  name: string;
  getPorts(found: (ports: { path: string }[]) => void): void;
  open(path: string, opened: (info: object) => void): void;
  write(data: string, written: () => void): void;
  close(): void;
}

interface Package {
  init(): void;
  callProcessor(name: string, code: string, done: (code: string) => void): void;
  Config: Record<string, unknown>;
  Plugins: { Pretokenise: { tokenise(code: string): string } };
  Core: {
    Env: { getData(): object; getBoardData(): object };
    Utils: { toJSONishString(text: string): string };
    CodeWriter: { reformatCode(code: string): string };
    Serial: {
      devices: Device[];
      open(path: string, opened: () => void): void;
      write(data: string, showStatus: boolean): void;
    };
  };
}

function loadPackage(): Package {
  const ignore = new Proxy({}, { get: () => (): void => undefined });
  const context = createContext({
    acorn,
    console: ignore,
    setTimeout: shortLivedTimer,
    clearTimeout,
    atob,
    btoa,
  });
  for (const part of PARTS) {
    const filename = requireFromPackage.resolve(`espruino/${part}`);
    runInContext(readFileSync(filename, "utf8"), context, { filename });
  }
  const tools = context["Espruino"] as Package;
  tools.init();
  Object.assign(tools.Core, { Notifications: ignore, Status: ignore });
  return tools;
}

/** The package leaves timers behind, which must not keep the command from ending. */
function shortLivedTimer(...timer: Parameters<typeof setTimeout>): NodeJS.Timeout {
  return setTimeout(...timer).unref();
}

/** The `espruino` package, set up for one board. */
export class EspruinoTools {
  private readonly tools = loadPackage();

  constructor(version: string) {
    const { Config, Core } = this.tools;
    const [major, minor] = version.split("v").map(parseFloat);
    Object.assign(Core.Env.getData(), { VERSION: version, VERSION_MAJOR: major, VERSION_MINOR: minor });
    Object.assign(Core.Env.getBoardData(), { VERSION: version });
    Object.assign(Config, {
      ENV_ON_CONNECT: false,
      LOAD_STORAGE_FILE: 0,
      PRETOKENISE: 0,
      STORE_LINE_NUMBERS: false,
    });
  }

  /** Keywords, numbers and strings become tokens, which are smaller and quicker to run. */
  tokenise(code: string): string {
    return this.tools.Plugins.Pretokenise.tokenise(code);
  }

  quote(bytes: string): string {
    return this.tools.Core.Utils.toJSONishString(bytes);
  }

  /** Console input that sets the clock, and then saves the code to flash or runs it. */
  async consoleInput(code: string, save: boolean): Promise<string> {
    const { Config, Core, callProcessor } = this.tools;
    Config["SAVE_ON_SEND"] = Number(save);
    const commands = await new Promise<string>((resolve) =>
      callProcessor("transformForEspruino", code, resolve),
    );
    return `${Core.CodeWriter.reformatCode(commands)}\n`;
  }

  /** Sends at the package's pace: in small blocks, with a pause after each write to flash. */
  async send(input: string, write: (block: string) => Promise<void>): Promise<void> {
    const { Serial } = this.tools.Core;
    const keepAlive = setInterval(() => undefined, 1000);
    let left = input.length;
    await new Promise<void>((resolve, reject) => {
      Serial.devices.splice(0, Infinity, {
        name: PORT,
        getPorts: (found) => found([{ path: PORT }]),
        open: (_, opened) => opened({}),
        write: (block, written) => {
          left -= block.length;
          write(block).then(() => (left ? written() : resolve()), reject);
        },
        close: () => undefined,
      });
      Serial.open(PORT, () => Serial.write(input, false));
    }).finally(() => clearInterval(keepAlive));
  }
}
