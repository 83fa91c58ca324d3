import { Writable } from "node:stream";
import { MotepackError } from "../../host/base/errors.ts";
import { defineProgram } from "../../host/cli/program.ts";
import { Output } from "../../host/io/output.ts";

/** Runs a command that reads files, in this process. Its paths must be absolute. */
export async function inProcess(...args) {
  const result = { code: 0, stdout: "", stderr: "" };
  const stream = (name) => new Writable({ write: (chunk, _, done) => ((result[name] += chunk), done()) });
  const output = new Output(stream("stdout"), stream("stderr"));
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"].map((signal) => [signal, process.listeners(signal)]);
  try {
    await defineProgram(output, (code) => (result.code = code)).parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof MotepackError)) throw error;
    output.tell(error.message);
    result.code = 1;
  }
  for (const [signal, before] of signals)
    for (const listener of process.listeners(signal))
      if (!before.includes(listener)) process.off(signal, listener);
  await output.flush();
  return result;
}
