import type { Named } from "./formula/parse.ts";
import type { Clock, Field, NumberField } from "./layout.ts";
import type { KeySource } from "./signatures.ts";
import type { Place } from "./yaml.ts";

export type Role = "node" | "counter" | "time" | "uptime";

/** The field that has each role in one message. */
export type Roles = Partial<Record<Role, Field>> & { clock?: Clock; once?: NumberField };

/** What surrounds a run of fields. */
export interface Scope {
  bigEndian: boolean;
  /** True if the radio fills each packet up with zeros. */
  isPadded: boolean;
  /** The groups around them that are not flat, outermost first. */
  groups: string[];
  /** Of all groups and items around them. */
  depth: number;
  /** True if a field here is a key of the reading, and comes at most once. */
  isKey: boolean;
  /** True inside an array or an item. */
  isRepeated: boolean;
  reported: boolean;
  /** Fields that a length or a count may name. */
  earlier: ReadonlyMap<string, Field>;
  /** Fields that a formula may name. */
  named: Named;
  roles: Roles;
  key: KeySource;
  /** Collects where each field stands, for errors found once the whole message is known. */
  places: Map<Field, Place>;
}
