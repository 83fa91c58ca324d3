import { plural } from "../../base/errors.ts";
import { isMapping } from "../../schema/shapes.ts";
import type { SourceEvents } from "../../pipeline/events.ts";

type Entry = Record<string, unknown>;

/** Joins the pieces of a rotated recording, so that each entry is read once. */
export class Rotation {
  /** The ports that were within a line where a piece starts that could not be joined. */
  midLine = new Set<unknown>();
  private run: unknown;
  /** How many of the run's entries lie behind. */
  private seen = 0;
  /** The number of the next repeat. */
  private repeated = 0;

  /** Takes a session's entry. True if it goes on from the last entry that was read. */
  joins({ run, continues }: Entry, where: string, events: SourceEvents): boolean {
    const { after = 0, repeats = 0, midLine } = isMapping(continues) ? continues : {};
    const end = Number(after);
    const isSameRun = isMapping(continues) && run === this.run;
    this.run = run;
    this.repeated = end - Number(repeats);
    const missing = this.repeated - this.seen;
    if (isSameRun && missing <= 0 && this.seen <= end) return true;
    if (isSameRun && missing > 0) {
      events.damaged(
        `${where} the recording lacks ${plural(missing, "piece")} of what arrived before this`,
        "Name all the files of a rotated recording, the oldest first.",
      );
    } else if (isSameRun) {
      events.note(
        `${where} this is older than the file before it\n  Name the oldest first, or a reading at a cut can be lost.`,
      );
    }
    this.seen = end;
    this.midLine = new Set(Array.isArray(midLine) ? midLine : []);
    return false;
  }

  /** The entry to read for a line: itself, or the one that it repeats if the piece before lacked that. */
  entryOf(line: Entry): Entry {
    const { repeat } = line;
    if (isMapping(repeat) && this.repeated++ !== this.seen) return {};
    const entry = isMapping(repeat) ? repeat : line;
    if ("port" in entry || "packet" in entry) this.seen++;
    return entry;
  }

  /** An entry that was cut counts as not read, so that its repeat is. */
  takeBack(): void {
    this.seen--;
  }
}
