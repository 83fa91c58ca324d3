import { openLink } from "../../links/schemes.ts";
import { SIMULATED_MODULES, simulateEspruino } from "../../simulators/espruino.ts";
import { describeLog } from "../../targets/espruino/logging.ts";
import { allBoards, builtinsOf, isEsp, pinsOf, type EspruinoBoard } from "../boards.ts";
import { reportOn, type Firmware, type Flashed, type FlashOptions } from "../family.ts";
import { buildEspruino } from "./build.ts";
import { BoardConsole } from "./console.ts";
import { boardOf, identify, introduce, notAnEspruino, type Identity } from "./identify.ts";
import { checkNativeBoard, describeNative } from "./native.ts";
import { upload } from "./upload.ts";

const USUAL_BAUDS = [9600, 115200];

/** For a name that the simulated board lacks: which boards have it, if any. */
function explainName(name: string, played: EspruinoBoard): string | undefined {
  const boards = allBoards().filter((board) => board.family === "espruino");
  const having = boards.filter((board) => builtinsOf(board, [board]).get("global")!.has(name));
  // These two are no boards that a person holds, so they are named only where no other will do.
  const held = having.filter((board) => !["generic", "linux"].includes(board.name));
  const others = held.length ? held : having;
  if (!others.length || having.some((board) => board.name === played.name)) return undefined;
  const kind = pinsOf(others[0]!).includes(name) ? "pin" : "built-in";
  const options =
    others.length > 1
      ? `--board and one of ${others.map((board) => board.name).join(", ")}`
      : `--board ${others[0]!.name}`;
  return `The simulator plays the ${played.title}, which has no ${kind} ${name}. For a board that has it, give ${options}.`;
}

export async function build(
  entry: string,
  board: EspruinoBoard,
  native = false,
): Promise<Firmware & { image: string; logs: boolean }> {
  const built = await buildEspruino(entry, board, native);
  const { code, simulatedCode, generatedBytes, warnings, schemas, nativeParts, logged } = built;
  const share = ((100 * code.length) / board.storageBytes).toFixed(1);
  const pins = pinsOf(board);
  const names = [...builtinsOf(board).get("global")!.keys()].filter((name) => !pins.includes(name));
  return {
    image: code,
    logs: logged.length > 0,
    size:
      `${entry}: ${code.length} bytes minified, ${generatedBytes} of them for the schema's functions; ` +
      `${share}% of the ${board.storageBytes} that ${board.title} stores` +
      logged.map((message) => `\n${describeLog(message, board.storageBytes, code.length)}`).join("") +
      (native ? `\n${describeNative(nativeParts)}` : ""),
    warnings,
    schemas,
    simulate: async () =>
      simulateEspruino(await simulatedCode(), {
        pins,
        names,
        freeBytes: board.storageBytes - code.length,
        explainName: (name) => explainName(name, board),
      }),
  };
}

/** The simulator has stack to spare. Its drivers are built in, so they are neither downloaded nor linked. */
export function buildForSimulator(entry: string, board: EspruinoBoard): Promise<Firmware> {
  return build(entry, { ...board, shallow: false, modules: [board.modules, ...SIMULATED_MODULES].join(" ") });
}

async function connect(
  port: string,
  bauds: number[],
  wanted?: EspruinoBoard,
): Promise<[BoardConsole, Identity, number]> {
  const [baud, ...others] = bauds as [number, ...number[]];
  const console = new BoardConsole(await openLink(port, baud, undefined, { isEsp: isEsp(wanted) }));
  try {
    const identity = await identify(console);
    if (identity) return [console, identity, baud];
    // Only a serial port has a baud rate to vary.
    if (!others.length || !console.link.baud) throw notAnEspruino(console);
  } catch (error) {
    await console.link.close();
    throw error;
  }
  await console.link.close();
  return connect(port, others, wanted);
}

/** With no `wanted` board, builds for the one that answers. */
export async function flash(wanted: EspruinoBoard | undefined, options: FlashOptions): Promise<Flashed> {
  const { entry, port, ram, native, progress } = options;
  const early = wanted && (await build(entry, wanted, native));
  progress.status(`connecting to ${port}`);
  const given = options.baud ?? wanted?.baud;
  const [console, identity, baud] = await connect(port, given ? [given] : USUAL_BAUDS, wanted);
  try {
    const board = boardOf(identity, port, wanted);
    progress.tell(introduce(identity, port, board));
    if (native) checkNativeBoard(identity, port, board);
    const firmware = early ?? (await build(entry, board, native));
    progress.tell(reportOn(firmware));
    options.built(firmware);
    progress.tell(
      await upload(console, firmware.image, {
        version: identity.version,
        ram,
        compacts: firmware.logs,
        progress,
      }),
    );
    return { firmware, link: console.link, baud };
  } catch (error) {
    await console.link.close();
    throw error;
  }
}
