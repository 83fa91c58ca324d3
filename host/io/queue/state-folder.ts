import { mkdirSync, rmSync, statSync, utimes, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { codeOf, failedError, type MotepackError } from "../../base/errors.ts";
import { decodeText } from "../../base/text-encoding.ts";
import { fileError, readStart } from "../files.ts";

const PID_DIGITS = 20;
const HEARTBEAT_MS = 5000;
const STALE_MS = 6 * HEARTBEAT_MS;

/** Where the queues of `--durable NAME` are. systemd sets STATE_DIRECTORY. */
export function stateFolder(name: string): string {
  const { MOTEPACK_STATE, STATE_DIRECTORY, XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const own = MOTEPACK_STATE || STATE_DIRECTORY?.split(":")[0];
  if (own) return join(own, name);
  return join(
    XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), ".local", "state"),
    "motepack",
    "durable",
    name,
  );
}

/** After a reboot another process can have the number, so the holder also touches the file. */
function holderOf(lock: string): number | undefined {
  try {
    const pid = Number(decodeText(readStart(lock, PID_DIGITS)));
    if (!(pid > 0) || pid === process.pid || Math.abs(Date.now() - statSync(lock).mtimeMs) > STALE_MS)
      return undefined;
    process.kill(pid, 0);
    return pid;
  } catch {
    return undefined;
  }
}

/** Keeps other monitors out of the folder of this name. Gives the function that lets go of it. */
export function claimStateFolder(name: string): () => void {
  const folder = stateFolder(name);
  const lock = join(folder, "lock");
  const holder = holderOf(lock);
  const inUse = (by: string): MotepackError =>
    failedError(`--durable ${name} is in use by ${by}`, "Give each monitor a name of its own.");
  if (holder) throw inUse(`process ${holder}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    rmSync(lock, { force: true });
    writeFileSync(lock, String(process.pid), { flag: "wx" });
  } catch (error) {
    if (codeOf(error) === "EEXIST") throw inUse("another monitor");
    const { problem } = fileError("keep a queue in", folder, error, "failed");
    throw failedError(problem, "Set MOTEPACK_STATE to a folder that you can write to.");
  }
  const heartbeat = setInterval(
    () => utimes(lock, new Date(), new Date(), () => undefined),
    HEARTBEAT_MS,
  ).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(lock, { force: true });
  };
}
