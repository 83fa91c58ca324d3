import { LIMITS } from "../../../base/limits.ts";
import { Line, withoutComment, type LineReader } from "./line.ts";

const OPENS_A_LIST = /[[{]\s*(?:-?\w+\s*,\s*)*$/;
const GOES_ON = /^(?:-?\w+\s*,\s*)*(?:-?\w+\s*)?(?:[\]}].*)?$/;

function elementsOf(text: string): string[] | undefined {
  if (!/^\[\s*["[]/.test(text) || /^\[\s*"(0x)?[\da-f]{1,2}",/i.test(text)) return undefined;
  try {
    return (JSON.parse(text) as unknown[]).map((item) => JSON.stringify(item));
  } catch {
    return undefined;
  }
}

/** Joins a list that is spread over lines, and splits a JSON array of packets. */
export function statements(next: LineReader): LineReader {
  let open: Line | undefined;
  const close = (): void => {
    // The bracket around a list of packets is no line of its own.
    if (open && open.text.length > 1) next.line(open);
    open = undefined;
  };
  return {
    line(line) {
      if (line.isComment) return open ? undefined : next.line(line);
      const { text, number, above } = line;
      const code = open || /[[{]/.test(text) ? withoutComment(text).trim() : "";
      if (open && GOES_ON.test(code) && open.text.length < LIMITS.lineBytes) {
        open = new Line(`${open.text} ${code}`, open.number, open.above, number);
        if (/[\]}]/.test(code)) close();
        return;
      }
      close();
      const elements = elementsOf(text);
      if (elements) for (const element of elements) next.line(new Line(element, number));
      else if (OPENS_A_LIST.test(code.slice(-1000))) open = new Line(code, number, above);
      else if (!/^[\]}][,;]?$/.test(text)) next.line(line);
    },
    flush() {
      close();
      next.flush();
    },
  };
}
