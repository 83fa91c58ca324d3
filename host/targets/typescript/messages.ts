import { allMessages, type Layout, type Message } from "../../schema/layout.ts";
import { commentText } from "../comments.ts";
import { valuesType } from "./values.ts";

const HEAD = "// Written by `motepack generate types`. Run it again when the schema changes.\n";
const ON_OLDER = "// Decoded values also allow for the older layouts in the schema's lock.\n";

/** `layouts` are those of one name, with any current one first. */
function messageType(layouts: readonly Message[]): string {
  const newest = layouts[0]!;
  const canBePacked = !newest.isOlder && !newest.decodeOnly;
  return [
    ...(newest.doc ? [`  /** ${commentText(newest.doc)} */`] : []),
    `  ${newest.name}: {`,
    `    values: ${valuesType(layouts, "host", "out", "    ")};`,
    `    input: ${canBePacked ? valuesType([newest], "host", "in", "    ") : "never"};`,
    "  };\n",
  ].join("\n");
}

/** A module that exports `Messages`, for the library's `loadSchema`. */
export function libraryTypes(layout: Layout): string {
  const messages = allMessages(layout);
  const types = [...new Set(messages.map(({ name }) => name))].map((name) =>
    messageType(messages.filter((message) => message.name === name)),
  );
  return `${HEAD}${layout.older.length ? ON_OLDER : ""}\nexport type Messages = {\n${types.join("")}};\n`;
}
