import { CommanderError } from "commander";
import { messageOf, MotepackError, withAdvice } from "../base/errors.ts";
import { withFileAdvice } from "../io/files.ts";
import { Output } from "../io/output.ts";
import { hideLogins } from "./hide-logins.ts";
import { defineProgram } from "./program.ts";
import { adviceOn } from "./wording.ts";

const output = new Output();

function exitCodeFor(thrown: unknown): number {
  const error = withFileAdvice(thrown);
  if (error instanceof CommanderError) return error.exitCode && 2;
  if (error instanceof MotepackError) {
    output.tell(hideLogins(withAdvice(error.problem, adviceOn(error))));
    return error.kind === "schema" || error.kind === "usage" ? 2 : 1;
  }
  output.tell(
    `motepack failed: ${messageOf(error)}\n  This is a bug. MOTEPACK_DEBUG=1 shows where it happened.`,
  );
  if (process.env["MOTEPACK_DEBUG"] && error instanceof Error) output.tell(error.stack ?? "");
  return 1;
}

async function finish(code: number): Promise<never> {
  const afterFlush = await output.flush().then(() => code, code ? () => code : exitCodeFor);
  // A read that is stuck in a port's driver would otherwise keep the process alive.
  process.exit(afterFlush);
}

process.on("uncaughtException", (error) => void finish(exitCodeFor(error)));
let exitCode = 0;
defineProgram(output, (code) => (exitCode = code))
  .parseAsync()
  .then(() => exitCode, exitCodeFor)
  .then(finish);
