import { MotepackError } from "../base/errors.ts";
import { fingerprintOf } from "./fingerprint.ts";
import type { ConstField, Message } from "./layout.ts";
import { changeOfMeaning } from "./meaning.ts";

const IDS = Array.from({ length: 255 }, (_, i) => i + 1);

function idOf({ fields }: Message): number {
  return Number((fields[0] as ConstField).code);
}

function fingerprintWith(message: Message, id: number): number {
  const [idField, ...rest] = message.fields as [ConstField];
  return fingerprintOf({ ...message, fields: [{ ...idField, code: BigInt(id) }, ...rest] });
}

/** The ids that a message's own first byte can be taken for. */
function idsClaimedBy({ signature }: Message): number[] {
  const first = signature.find(({ index }) => index === 0);
  return first ? IDS.filter((id) => (id & first.mask) === first.value) : [];
}

/**
 * The id of each message with `id: auto`, which has 0 until then. One that the lock has, with the same meaning,
 * keeps its id. Any other takes the hash of its layout, or the next id that is free.
 */
export function autoIds(messages: readonly Message[], locked: readonly Message[]): Map<Message, number> {
  // By name, so that moving a message in the schema changes no id.
  const open = messages.filter((message) => message.hasAutoId).sort((a, b) => (a.name < b.name ? -1 : 1));
  const ids = new Map<Message, number>();
  const used = new Set(messages.filter((message) => !message.hasAutoId).flatMap(idsClaimedBy));
  const assign = (message: Message, id: number): void => {
    ids.set(message, id);
    used.add(id);
  };

  // A message that was renamed finds its entry in the second round.
  for (const needsName of [true, false]) {
    for (const message of open.filter((candidate) => !ids.has(candidate))) {
      const isOwn = (entry: Message): boolean =>
        !!entry.hasAutoId &&
        (entry.name === message.name || !needsName) &&
        !used.has(idOf(entry)) &&
        fingerprintWith(message, idOf(entry)) === entry.fingerprint &&
        !changeOfMeaning(entry, message);
      // An entry with a lower max fits too, but one that fits both ways is the layout itself.
      const own = locked.filter(isOwn);
      const entry = own.find((candidate) => !changeOfMeaning(message, candidate)) ?? own[0];
      if (entry) assign(message, idOf(entry));
    }
  }

  for (const id of locked.flatMap(idsClaimedBy)) used.add(id);
  for (const message of open.filter((candidate) => !ids.has(candidate))) {
    const start = message.fingerprint % IDS.length;
    const id = [...IDS.slice(start), ...IDS.slice(0, start)].find((candidate) => !used.has(candidate));
    if (id === undefined)
      throw new MotepackError(
        "schema",
        `${message.where} no id is left for ${message.name}`,
        "In motepack.lock, delete the lines of layouts that no board runs.",
      );
    assign(message, id);
  }
  return ids;
}
