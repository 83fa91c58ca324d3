import { plural } from "../base/errors.ts";
import { frameBytes } from "../framing/frame.ts";
import type { PrintedValue } from "../pipeline/events.ts";
import { fieldName, PrintedLayout } from "../pipeline/printed-values.ts";
import { bytesFor } from "../schema/layout.ts";
import { loadLayout } from "../schema/load.ts";

interface Seen {
  least: number;
  most: number;
  decimals: number;
  hasNull: boolean;
  count: number;
}

const MOST_DECIMALS = 6;
/** What common sensors measure, in their units. */
const USUAL_RANGES = new Map<string | undefined, [number, number]>([
  ["%", [0, 100]],
  ["°C", [-40, 125]],
  ["°F", [-40, 260]],
  ["hPa", [300, 1100]],
]);

/** The next of 1, 2, 5, 10, 20… */
function roundedUp(size: number): number {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(size)));
  return [1, 2, 5, 10].map((digit) => digit * power).find((round) => round >= size)!;
}

function rangeOf({ least, most, decimals }: Seen, unit: string | undefined): [number, number] {
  const usual = USUAL_RANGES.get(unit);
  if (usual && least >= usual[0] && most <= usual[1]) return usual;
  const end = roundedUp(4 * Math.max(Math.abs(least), Math.abs(most), 1));
  // Whole numbers that were never negative are taken for counts.
  return [least >= 0 && !decimals ? 0 : -end, end];
}

function specOf(seen: Seen, unit: string | undefined): string {
  const [least, most] = rangeOf(seen, unit);
  const isStepped = seen.decimals <= MOST_DECIMALS && (most - least) * 10 ** seen.decimals < 2 ** 32;
  const keys = isStepped
    ? [
        `range: [${least}, ${most}]`,
        seen.decimals && `step: 0.${"1".padStart(seen.decimals, "0")}`,
        seen.hasNull && "optional: true",
      ]
    : ["type: f64"];
  return `{ ${[...keys, unit && `unit: ${JSON.stringify(unit)}`].filter(Boolean).join(", ")} }`;
}

/** Drafts a schema for the values that a board prints. */
export class SchemaDraft {
  private readonly layout = new PrintedLayout();
  private readonly seen = new Map<string, Seen>();
  private textBytes = 0;

  get isEmpty(): boolean {
    return !this.seen.size;
  }

  add(values: readonly PrintedValue[], line: string): void {
    this.textBytes += new TextEncoder().encode(line).length + "\r\n".length;
    for (const [i, name] of this.layout.expect(values).entries()) {
      if (name === undefined) continue;
      const seen = this.seen.get(name) ?? {
        least: Infinity,
        most: -Infinity,
        decimals: 0,
        hasNull: false,
        count: 0,
      };
      this.seen.set(name, seen);
      const { value, spelled } = values[i]!;
      const [, fraction = "", exponent = "0"] = /(?:[.,](\d*))?(?:e([+-]?\d+))?$/i.exec(spelled)!;
      seen.count++;
      seen.hasNull ||= value === null;
      if (value === null) continue;
      [seen.least, seen.most] = [Math.min(seen.least, value), Math.max(seen.most, value)];
      seen.decimals = Math.max(seen.decimals, fraction.length - Number(exponent));
    }
  }

  finish(): { text: string; saving: string } {
    const taken = new Set<string>();
    const fields = this.layout.fields.map(({ name: printed, unit }, i) => {
      const seen = this.seen.get(printed)!;
      const plain = fieldName(printed);
      const name = taken.has(plain) ? `${plain}_${i + 1}` : plain;
      taken.add(name);
      if (seen.least > seen.most) return `      ${name}: { type: f32 } # never a number`;
      return `      ${/^(null|true|false)$/i.test(name) ? `"${name}"` : name}: ${specOf(seen, unit)} # seen: ${seen.least} to ${seen.most}`;
    });
    const text = `# Check each range: a board sends a value that lies outside it as its nearest end.\nmessages:\n  values:\n    fields:\n${fields.join("\n")}\n`;
    const payload = bytesFor(loadLayout(text, "the draft").messages[0]!.maxBits);
    const printed = Math.round(
      this.textBytes / Math.max(...[...this.seen.values()].map(({ count }) => count)),
    );
    const saving = `a reading takes ${plural(printed, "byte")} as text. With this schema it takes ${payload} on a radio, which saves ${printed - payload}, or ${frameBytes(payload, "text")} as a checked frame on a serial line`;
    return { text, saving };
  }
}
