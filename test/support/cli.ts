import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterFile, ROOT } from "./scratch.ts";

export const CLI = join(ROOT, "dist", "cli.js");

/** Starts a program, and gathers what it prints. */
export function launch(program, args, { cwd = ROOT, env = {}, input = undefined, shell = false } = {}) {
  const child = spawn(program, args, { cwd, shell, env: { ...process.env, ...env } });
  const chunks = [];
  const running = {
    child,
    stdout: "",
    stderr: "",
    done: new Promise((resolve, reject) => {
      child.on("error", reject).on("close", (code) => {
        const bytes = Buffer.concat(chunks);
        resolve({ code, bytes, stdout: bytes.toString(), stderr: running.stderr });
      });
    }),
  };
  child.stdout.on("data", (chunk) => (chunks.push(chunk), (running.stdout += chunk)));
  child.stderr.on("data", (chunk) => (running.stderr += chunk));
  child.stdin.on("error", () => {});
  if (input !== null) child.stdin.end(input);
  // Windows cannot remove a folder until the programs that run in it have ended.
  afterFile(async () => child.pid && child.kill("SIGKILL") && (await once(child, "exit")));
  return running;
}

export const start = (args, options) => launch(process.execPath, [CLI, ...args], options);
export const motepack = (args, options) => start(args, options).done;
export const readingsIn = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
export const plain = (readings) => readings.map(({ message, values }) => ({ message, values }));

export async function until(condition, what = String(condition)) {
  for (const deadline = Date.now() + 60_000; !(await condition()); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`);
  }
}
