// A stand-in for arduino-cli 1.x. Its flags, words and streams are those of internal/cli/{compile,upload},
// commands/cmderrors and the builder's sizer.go. The script beside it, arduino-cli.json, says what is installed,
// what the core's tools print, which ports that are no serial port are listed, and which port appears when.
const fs = require("node:fs");
const { basename, join } = require("node:path");
const { parseArgs } = require("node:util");

const { cores, compiler, uploader, protocols, appears, locale } = JSON.parse(
  fs.readFileSync(`${__filename}.json`, "utf8"),
);
fs.appendFileSync(`${__filename}.log`, `${process.argv.slice(2).join(" ")}\n`);

const text = { type: "string" };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    "config-file": text,
    fqbn: text,
    port: text,
    "output-dir": text,
    "input-dir": text,
    verify: { type: "boolean" },
  },
});
const [command, sketch] = positionals;

function fail(message) {
  console.error(message);
  process.exit(1);
}

function compile() {
  const main = `${basename(sketch)}.ino`;
  if (!fs.existsSync(join(sketch, main)))
    fail(`Can't open sketch: main file missing from sketch: ${join(sketch, main)}`);
  const [vendor, architecture, board] = values.fqbn.split(":");
  const core = `${vendor}:${architecture}`;
  if ((process.env.ARDUINO_LOCALE ?? locale ?? "en") !== "en") fail("Fehler beim Build");
  if (!cores[core]) {
    const hint =
      vendor === "arduino"
        ? `Try running \`arduino-cli core install ${core}\``
        : `Platform ${core} is not found in any known index\nMaybe you need to add a 3rd party URL?`;
    fail(`Error during build: Platform '${core}' not found: platform not installed\n${hint}`);
  }
  if (!cores[core].includes(board))
    fail(`Error during build: Invalid FQBN: board ${core}:${board} not found`);
  console.log(compiler.prints);
  if (compiler.error) fail(`Error during build: ${compiler.error}`);
  fs.mkdirSync(values["output-dir"], { recursive: true });
  for (const type of compiler.makes) fs.writeFileSync(join(values["output-dir"], `${main}.${type}`), type);
}

function upload() {
  if (!fs.readdirSync(values["input-dir"]).length)
    fail("Error finding build artifacts: looking for build artifacts: could not find a valid build artifact");
  console.log(uploader.prints);
  if (uploader.status) fail(`Failed uploading: uploading error: exit status ${uploader.status}`);
  if (appears?.file) fs.appendFileSync(appears.file, appears.text);
  // As detectUploadPort in commands/service_upload.go: only a port that appears after the upload is noticed.
  // A port that no discovery lists is taken for a serial one.
  const given = `${values.port} (${protocols?.[values.port] ?? "serial"})`;
  console.log(`New upload port: ${appears?.when === "after" ? `${appears.port} (serial)` : given}`);
}

({ compile, upload })[command]();
