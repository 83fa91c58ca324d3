import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { COMMANDS } from "../../host/cli/definitions/commands.ts";
import { motepack } from "../support/cli.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { slowTest } from "../support/tools.ts";
import { WEATHER_SCHEMA } from "../support/vectors.ts";
import { withCommands } from "./command-reference.ts";

const PAGE = join(ROOT, "docs", "commands.md");
const page = readFileSync(PAGE, "utf8");
const section = (heading) => page.split(`\n## ${heading}\n`)[1].split("\n## ")[0];

test("the reference is what npm run docs:commands writes", async () => {
  await expect(await withCommands(page)).toMatchFileSnapshot(PAGE);
});

test("the reference names the environment variables that the source reads, and no others", () => {
  const source = globSync("host/**/*.ts", { cwd: ROOT, absolute: true })
    .map((file) => readFileSync(file, "utf8"))
    .join("\n");
  const ways =
    /(?<!delete process\.)env(?:ironment)?\["(\w+)"\]|\{([\w, ]+)\} = process\.env|variable: "(\w+)"/g;
  const read = [...source.matchAll(ways)].flatMap((match) => match.slice(1).join("").match(/\w+/g));
  const named = section("Environment variables").match(/(?<=`)[A-Z]\w+(?=`)/g);
  expect(new Set(named)).toEqual(new Set(read));
});

test.each([
  [0, "did its work", ["decode", "--hex", "f9d716f70610d000"]],
  [1, "failed", ["decode", "--hex", "f9"]],
  [2, "command line", ["decode", "--count", "many"]],
  [2, "schema", ["check", "--schema", "bad.yaml"]],
])("the exit code is %i where the reference says %s", async (code, words, args) => {
  const cwd = scratch({ "motepack.yaml": WEATHER_SCHEMA, "bad.yaml": "messages: 3\n" });
  expect(section("Exit codes")).toMatch(new RegExp(`^\\| ${code} .*${words}`, "m"));
  expect(await motepack(args, { cwd })).toMatchObject({ code });
});

slowTest.each(Object.values(COMMANDS).flat())(
  "the help of $name has an example and a page",
  async ({ name }) => {
    const { stdout } = await motepack([name, "--help"]);
    expect(stdout).toMatch(new RegExp(`Examples?:\n  motepack ${name}`));
    expect(stdout).not.toContain("`");
    expect(existsSync(stdout.trimEnd().split("\n").at(-1).trim())).toBe(true);
  },
);
