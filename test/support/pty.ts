import { once } from "node:events";
import { existsSync } from "node:fs";
import { launch, until } from "./cli.ts";
import { afterFile } from "./scratch.ts";
import { ESPRUINO } from "./tools.ts";

async function socat(path, address, options) {
  const running = launch("socat", [`PTY,link=${path},raw,echo=0`, address], { ...options, input: null });
  await until(() => existsSync(path));
  const unplug = async () => {
    if (running.child.kill()) await once(running.child, "exit");
  };
  afterFile(unplug);
  return Object.assign(running, { path, unplug, write: (bytes) => running.child.stdin.write(bytes) });
}

/** A serial port at `path` whose far end is the test. */
export const plugIn = (path) => socat(path, "STDIO");

/** The real interpreter behind a serial port. Its flash is a file in `cwd`. */
export const plugInEspruino = (path, cwd) => socat(path, `EXEC:${ESPRUINO},pty,raw,echo=0,setsid,ctty`, { cwd });
