import { show, usageError } from "../../base/errors.ts";

export interface Setting {
  text: string;
  /** Such as `platformio.ini:4`. */
  place: string;
}

/** A section's name → an option's name, in lower case → its value. */
export type Sections = Map<string, Map<string, Setting>>;

/** Reads a file's text as Python's configparser does for PlatformIO. Its options replace those already in `sections`. */
export function readIni(file: string, content: string, sections: Sections): void {
  const seen = new Set<string>();
  let section: string | undefined;
  let setting: Setting | undefined;
  let settingIndent = 0;
  for (const [index, line] of content.split(/\r\n?|\n/).entries()) {
    const text = line.replace(/(^|\s)[#;].*/, "").trim();
    const indent = line.search(/\S/);
    if (!text) continue;
    if (setting && indent > settingIndent) {
      setting.text += `\n${text}`;
      continue;
    }
    const place = `${file}:${index + 1}`;
    const claim = (name: string): void => {
      if (seen.has(name)) throw usageError(`${place} ${name} is given twice`, "Keep one.");
      seen.add(name);
    };
    const header = /^\[(.+)\]/.exec(text)?.[1];
    if (header) {
      claim(`[${header}]`);
      if (!sections.has(header)) sections.set(header, new Map());
      section = header;
      setting = undefined;
      continue;
    }
    const [, name, value] = /^([^=:]+)[=:](.*)/.exec(text) ?? [];
    if (!name || section === undefined)
      throw usageError(
        `${place} cannot read ${show(text)}`,
        "Write name = value under a [section], and indent a line that goes on with a value.",
      );
    const option = name.trim().toLowerCase();
    claim(`${option} in [${section}]`);
    setting = { text: value!.trim(), place };
    settingIndent = indent;
    sections.get(section)!.set(option, setting);
  }
}
