import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { standardInput } from "../../host/io/input.ts";

test.each([
  ["Ctrl-D ends a console on Windows", "win32", true, "f9 d7\r\n\x04\r\n", "f9 d7\r\n"],
  ["so does Ctrl-Z, after text", "win32", true, "f9 d7\x1a\r\n", "f9 d7"],
  ["and with nothing typed", "win32", true, "\x04\r\n", ""],
  ["a pipe keeps those bytes", "win32", false, "a\x04\x1ab", "a\x04\x1ab"],
  ["so does a terminal elsewhere", "linux", true, "a\x04b", "a\x04b"],
])("%s", async (_, platform, isTTY, typed, read) => {
  const stdin = Object.assign(new PassThrough(), { isTTY });
  stdin.write(typed);
  if (typed === read) stdin.end();
  const input = standardInput(stdin, platform);
  let text = "";
  for (let chunk; (chunk = await input.next());) text += Buffer.from(chunk).toString();
  expect(text).toBe(read);
});
