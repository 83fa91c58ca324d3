import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { show, usageError, type MotepackError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { decodeText } from "../../base/text-encoding.ts";
import { readWhole } from "../../io/files.ts";
import { readIni, type Sections, type Setting } from "./ini.ts";

interface KnownOption {
  oldName?: string;
  /** An environment variable replaces the value, or adds to a list. */
  variable?: string;
  isList?: boolean;
  usual?: string;
}

function folderOption(name: string, usual: string): [string, KnownOption] {
  return [`platformio.${name}_dir`, { variable: `PLATFORMIO_${name.toUpperCase()}_DIR`, usual }];
}

/** Those that are read here and are more than plain text, from PlatformIO Core 6.1's project/options.py. */
const OPTIONS = new Map<string, KnownOption>([
  ["platformio.default_envs", { oldName: "env_default", variable: "PLATFORMIO_DEFAULT_ENVS", isList: true }],
  ["platformio.core_dir", { oldName: "home_dir", variable: "PLATFORMIO_CORE_DIR", usual: "~/.platformio" }],
  folderOption("workspace", "${PROJECT_DIR}/.pio"),
  ...["packages", "platforms"].map((name) => folderOption(name, `\${platformio.core_dir}/${name}`)),
  folderOption("build", "${platformio.workspace_dir}/build"),
  ...["include", "src", "lib"].map((name) => folderOption(name, `\${PROJECT_DIR}/${name}`)),
  ["env.monitor_speed", { oldName: "monitor_baud" }],
  ["env.upload_port", { variable: "PLATFORMIO_UPLOAD_PORT" }],
]);

function itemsOf(text = ""): string[] {
  const items = text.split(text.includes("\n") ? "\n" : ", ");
  return items.map((item) => item.trim()).filter(Boolean);
}

function withHome(path: string): string {
  return path.replace(/^~(?=$|[\\/])/, () => homedir());
}

function overLimit(place: string, limit: string): MotepackError {
  return usageError(
    `${place} is over the limit of ${limit}`,
    "Write the values out, with fewer variables, extends and extra_configs.",
  );
}

/** A platformio.ini and its extra_configs. They are read here, so that `monitor` needs no pio. */
export class Config {
  readonly folder: string;
  private readonly sections: Sections = new Map();
  private bytes = 0;
  private steps = 0;

  constructor(readonly file: string) {
    this.folder = dirname(file);
    this.read(file, new Set());
  }

  environments(): string[] {
    return [...this.sections.keys()].filter((name) => name.startsWith("env:")).map((name) => name.slice(4));
  }

  /** For an option whose value may hold what only pio can work out. */
  has(section: string, option: string): boolean {
    return !!this.written(section, option)?.text;
  }

  text(section: string, option: string): string | undefined {
    return this.setting(section, option, [])?.text || undefined;
  }

  list(section: string, option: string): string[] {
    return itemsOf(this.text(section, option));
  }

  wholeNumber(section: string, option: string, min: number, max: number): number | undefined {
    const setting = this.setting(section, option, []);
    if (!setting) return undefined;
    const value = /^\+?\d+(_\d+)*$/.test(setting.text) ? Number(setting.text.replaceAll("_", "")) : NaN;
    if (value >= min && value <= max) return value;
    throw usageError(
      `${setting.place} ${option} is ${show(setting.text)}`,
      `It must be a whole number from ${min} to ${max}.`,
    );
  }

  /** Such as `include_dir`, as a path from where the command runs. */
  directory(option: string): string {
    return this.pathTo(this.text("platformio", option) ?? ".");
  }

  private pathTo(path: string): string {
    const full = resolve(this.folder, withHome(path));
    const inside = relative(this.folder, full);
    return inside.startsWith("..") || isAbsolute(inside) ? full : join(this.folder, inside);
  }

  private read(file: string, done: Set<string>, depth = 0): void {
    if (done.has(resolve(file))) return;
    done.add(resolve(file));
    if (depth > LIMITS.iniDepth) throw overLimit(file, `${LIMITS.iniDepth} levels`);
    const content = readWhole(file, LIMITS.iniBytes, "PlatformIO's settings");
    this.bytes += content.length;
    if (this.bytes > LIMITS.iniBytes) throw overLimit(this.file, `${LIMITS.iniBytes} bytes`);
    readIni(file, decodeText(content), this.sections);
    for (const pattern of this.list("platformio", "extra_configs")) {
      const glob = withHome(pattern).replaceAll("\\", "/");
      // Round and curly brackets are plain characters to Python's glob.
      const found = globSync(glob.replace(/[(){}]/g, "\\$&"), { cwd: this.folder, expandDirectories: false });
      for (const extra of found.sort()) this.read(this.pathTo(extra), done, depth + 1);
    }
  }

  /** Variables and `extends` can double the work at each level, so it is counted. */
  private step(place: string, depth: number): void {
    if (depth > LIMITS.iniDepth) throw overLimit(place, `${LIMITS.iniDepth} levels`);
    if (++this.steps > LIMITS.iniSteps) throw overLimit(place, `${LIMITS.iniSteps} sections and variables`);
  }

  /** A section, then what it extends, where the last named comes first. */
  private ancestry(section: string, heirs: string[] = []): Map<string, Setting>[] {
    const own = this.sections.get(section);
    const parents = own?.get("extends");
    this.step(parents?.place ?? this.file, heirs.length);
    if (!own) return [];
    if (heirs.includes(section))
      throw usageError(
        `${parents!.place} [${section}] extends itself`,
        "Remove one of the references that lead back to it.",
      );
    const inherited = itemsOf(parents?.text)
      .reverse()
      .flatMap((parent) => this.ancestry(parent, [...heirs, section]));
    return [own, ...inherited];
  }

  private written(section: string, option: string, oldName = option): Setting | undefined {
    const common = section.startsWith("env:") ? this.ancestry("env") : [];
    const defaults = this.sections.get("DEFAULT") ?? new Map<string, Setting>();
    const own = [...this.ancestry(section), ...common].find((options) =>
      [defaults, options].some((each) => each.has(option) || each.has(oldName)),
    );
    if (!own) return undefined;
    if (oldName === option) return own.get(option) ?? defaults.get(option);
    return [...new Map([...defaults, ...own])].find(([name]) => name === option || name === oldName)?.[1];
  }

  /** `waiting` holds the options whose values need this one. */
  private setting(section: string, option: string, waiting: string[]): Setting | undefined {
    const { oldName, variable, isList, usual } = OPTIONS.get(`${section.split(":")[0]}.${option}`) ?? {};
    const written = this.written(section, option, oldName);
    const override = variable && process.env[variable];
    const place = override ? variable : (written?.place ?? this.file);
    let text = written?.text.replaceAll("%%", "%") ?? usual;
    if (override) text = isList && text ? `${text}\n${override}` : override;
    if (text === undefined) return undefined;
    const name = `${section}.${option}`;
    if (waiting.includes(name))
      throw usageError(
        `${place} ${option} is made from itself`,
        "Remove one of the references that lead back to it.",
      );
    this.step(place, waiting.length);
    let { length } = text;
    text = text.replace(/(?<!\$)\$PROJECT_HASH/g, "${PROJECT_HASH}");
    text = text.replace(
      /\$\{(?:([^.}()]{1,256})\.)?([^}]{1,256})\}/g,
      (whole, owner: string | undefined, key: string) => {
        const value = this.variable(section, owner, key, [...waiting, name]);
        length += (value?.length ?? 0) - whole.length;
        if (length > LIMITS.iniBytes) throw overLimit(place, `${LIMITS.iniBytes} bytes`);
        if (value !== undefined) return value;
        throw usageError(`${place} ${whole} is not set`, "Set it, or check its spelling.");
      },
    );
    return { text: text.trim(), place };
  }

  /** What `${owner.key}` stands for in a section. */
  private variable(
    section: string,
    owner: string | undefined,
    key: string,
    waiting: string[],
  ): string | undefined {
    if (owner === undefined) return this.builtIn(key);
    if (owner === "sysenv") return process.env[key] ?? "";
    if (owner === "this" && key === "__env__") return /^env:(.*)/.exec(section)?.[1];
    const text = this.setting(owner === "this" ? section : owner, key.toLowerCase(), waiting)?.text;
    const isFolder = owner === "platformio" && key.endsWith("_dir");
    return text && isFolder ? resolve(this.pathTo(text)) : text;
  }

  private builtIn(name: string): string | undefined {
    // Python knows its working folder by the real path.
    const folder = realpathSync(this.folder);
    if (name === "PROJECT_DIR") return folder;
    if (name !== "PROJECT_HASH") return undefined;
    return `${basename(folder)}-${createHash("sha1").update(folder).digest("hex").slice(0, 10)}`;
  }
}
