import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ARDUINO_ENV as env, buildSketch } from "../support/arduino.ts";
import { mosquitto } from "../support/broker.ts";
import { launch, motepack, start, until } from "../support/cli.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";
import { WEATHER_SCHEMA } from "../support/vectors.ts";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");
const wordsOf = (line) =>
  line
    .replace(/\s+#.*/, "")
    .match(/"[^"]*"|'[^']*'|\S+/g)
    .map((word) => word.replace(/^["']|["']$/g, ""));

/** Runs a command as the page gives it, but on the simulator and the test's own broker. One that never ends is stopped. */
async function runCommand(words, cwd, broker) {
  const args = words
    .slice(1)
    .map((word) => word.replace("/dev/ttyACM0", "sim").replace("mqtt://localhost", broker?.url));
  if (words[0] === "node") return launch(process.execPath, args, { cwd }).done;
  if (args[0] === "flash" && !args.includes("--port")) args.push("--port", "sim");
  const running = start(args, { cwd, env });
  if (args.some((word) => /^(monitor|--monitor|--web)$/.test(word))) {
    const isUp = () =>
      running.stdout ||
      running.child.exitCode !== null ||
      /subscribed/.test(running.stderr) ||
      (args.includes("--raw") && /publishing/.test(running.stderr));
    await until(isUp, words.join(" "));
    running.child.kill("SIGINT");
  }
  return running.done;
}

/** A block that starts with a file's name in a comment is that file. Console blocks must print what they show. */
async function follow(page, broker) {
  const schema = page === join("docs", "values.md") ? {} : { "motepack.yaml": WEATHER_SCHEMA };
  const home = scratch({ ...schema, "node_modules/.keep": "" });
  symlinkSync(ROOT, join(home, "node_modules", "motepack"));
  let [cwd, steps] = [home, 0];
  for (const [, language, body] of read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    const file = /^(?:#|\/\/) ([\w-]+\.\w+)\n/.exec(body)?.[1];
    if (file && /\.(ino|txt)$/.test(file)) cwd = home;
    if (file) writeFileSync(join(cwd, file), body);
    if (language === "cpp") await buildSketch(scratch({ "motepack.yaml": WEATHER_SCHEMA, [file]: body }));
    if (language === "ts")
      expect(await motepack(["build", "--board", "pico"], { cwd })).toMatchObject({ code: 0 });
    const commands =
      language === "console"
        ? body.split(/^\$ /m).slice(1)
        : language === "sh"
          ? body.trim().split("\n")
          : [];
    for (const [line, ...shown] of commands.map((command) => command.trimEnd().split("\n"))) {
      const words = wordsOf(line);
      if (words[0] === "cd") cwd = join(cwd, words[1]);
      // npm start has a test of its own, and the package's tests install.
      if (words[0] === "cd" || words[0] === "npm") continue;
      const { stdout, stderr, code } = await runCommand(words, cwd, broker);
      expect(code, `${line}\n${stderr}`).toBe(0);
      const pattern = shown
        .join("\n")
        .split(/\n?…\n?/)
        .map((part) => part.replace(/[^\w\s]/g, "\\$&"));
      if (shown.length) expect(stdout).toMatch(new RegExp(`^${pattern.join("[^]*")}\\s*$`));
      steps++;
    }
  }
  return steps;
}

for (const page of PAGES.filter((name) =>
  /^```(sh|console)\n(?:(?!```).*\n)*?(\$ |motepack )/m.test(read(name)),
)) {
  const needs = [
    /--board uno/.test(read(page)) && "avr-gcc",
    /--mqtt /.test(read(page)) && "mosquitto",
  ].filter(Boolean);
  testWith(...needs)(`the commands and code of ${page} work`, async () => {
    expect(await follow(page, needs.includes("mosquitto") ? await mosquitto() : undefined)).toBeGreaterThan(
      0,
    );
  });
}

test("every link, and every test that a page names, is there", () => {
  for (const page of PAGES) {
    for (const [, file, anchor] of read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const headings = read(file ? join(dirname(page), file) : page).match(/^#+ .*/gm) ?? [];
      if (anchor)
        expect(
          headings.map((text) => text.replace(/^#+ /, "").toLowerCase().replaceAll(" ", "-")),
          page,
        ).toContain(anchor);
    }
    for (const [, file] of read(page).matchAll(/`(?:test\/)?([\w/-]+\.test\.ts)`/g))
      expect(existsSync(join(ROOT, "test", file)), file).toBe(true);
  }
});
