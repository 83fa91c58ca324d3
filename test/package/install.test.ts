import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { launch, readingsIn } from "../support/cli.ts";
import { plugInEspruino } from "../support/pty.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { testWith } from "../support/tools.ts";

const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });
const npx = (cwd, ...args) => launch("npx", ["--no", "--", "motepack", ...args], { cwd }).done;

function compile(cwd, ...args) {
  const types = ["--types", "node", "--typeRoots", join(ROOT, "node_modules", "@types")];
  const options = ["--strict", "--module", "nodenext", "--target", "es2022", ...types];
  return launch("npx", ["--no", "--", "tsc", ...options, ...args], { cwd }).done;
}

/** The tracked files, as a repository of their own. */
function checkout() {
  const folder = scratch();
  for (const file of run(ROOT, "git", "ls-files", "-z")
    .split("\0")
    .filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(folder, file));
  }
  run(folder, "git", "init", "-q");
  run(folder, "git", "add", ".");
  run(
    folder,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "-qm",
    "Copy",
  );
  return folder;
}

async function installed(source, ...options) {
  const cwd = scratch({ "package.json": { private: true } });
  run(cwd, "npm", "install", "--no-audit", "--no-fund", ...options, source);
  expect((await npx(cwd, "init", "app", "--board", "pico")).code).toBe(0);
  return { cwd };
}

async function expectReadings(cwd, ...args) {
  const cli = join(cwd, "node_modules", ".bin", "motepack");
  const { stdout, stderr, code } = await launch(cli, ["flash", ...args, "--monitor", "--count", "2"], {
    cwd: join(cwd, "app"),
  }).done;
  expect([code, readingsIn(stdout).map(({ values }) => values.battery)], stderr).toEqual([0, [3.3, 3.3]]);
}

let packed;
/** Installed as if the optional Bluetooth and USB modules had failed to build. */
async function fromTarball() {
  const source = checkout();
  symlinkSync(join(ROOT, "node_modules"), join(source, "node_modules"));
  run(source, "npm", "pack");
  const { cwd } = await installed(
    join(
      source,
      readdirSync(source).find((name) => name.endsWith(".tgz")),
    ),
    "--ignore-scripts",
  );
  rmSync(join(cwd, "node_modules", "@stoprocent"), { recursive: true, force: true });
  return cwd;
}

test("from npm pack, with no Bluetooth modules: the simulator, the page, the generators and the types", async () => {
  const cwd = await (packed ??= fromTarball());
  await expectReadings(cwd, "--port", "sim", "--listen", "0");
  for (const target of ["c", "lorawan"])
    expect((await npx(cwd, "generate", target, "--schema", "app/motepack.yaml")).stdout).toContain("weather");
  cpSync(join(ROOT, "test", "frozen", "1", "program.mts"), join(cwd, "program.mts"));
  expect(await compile(cwd, "program.mts")).toMatchObject({ code: 0, stdout: "" });
  expect(run(cwd, process.execPath, "program.mjs")).toContain("all is well");
});

test("with generated types, a wrong message name, a missing field and a wrong type each fail tsc", async () => {
  const cwd = await (packed ??= fromTarball());
  const door = { id: 1, fields: { open: "bool" } };
  const meter = { id: 2, fields: { total: "u64", count: { type: "u8", role: "counter" } } };
  writeFileSync(join(cwd, "motepack.yaml"), JSON.stringify({ messages: { door, meter } }));
  await npx(cwd, "generate", "types", "--out", "messages.ts");
  await npx(cwd, "generate", "types", "--device", "bthome", "--out", "bthome.ts");
  cpSync(join(ROOT, "test", "package", "typed.mts"), join(cwd, "typed.mts"));
  cpSync(join(ROOT, "test", "frozen", "2", "program.mts"), join(cwd, "released.mts"));
  expect(await compile(cwd, "--noEmit", "typed.mts", "released.mts")).toMatchObject({ code: 0, stdout: "" });
});

test("a production install has at most 110 packages that are not optional, and the licences of what it bundles", async () => {
  const cwd = await (packed ??= fromTarball());
  const read = (path) => readFileSync(join(cwd, path), "utf8");
  const { packages } = JSON.parse(read("package-lock.json"));
  const needed = Object.keys(packages).filter((path) => path && !packages[path].optional);
  expect(needed).toContain("node_modules/serialport");
  expect(needed).not.toContain("node_modules/espruino");
  expect(needed.length).toBeLessThanOrEqual(110);
  expect(read("node_modules/motepack/dist/espruino/LICENSE")).toContain("Apache License");
  expect(read("node_modules/motepack/dist/espruino/NOTICE")).toMatch(/Mozilla[^]*core\/utils.js/);
});

testWith("espruino", "socat")("that installation flashes the real interpreter", async () => {
  const cwd = await (packed ??= fromTarball());
  await expectReadings(
    cwd,
    "--board",
    "linux",
    "--port",
    (await plugInEspruino(join(cwd, "port"), cwd)).path,
  );
});

test("from a git URL", async () => {
  await expectReadings((await installed(`git+${pathToFileURL(checkout())}`)).cwd, "--port", "sim");
});
