import type { Field } from "./layout.ts";
import { membersOf, type ReadingMember } from "./members.ts";
import type { Place } from "./yaml.ts";

/** The names that one group reports, through its flat fields too. */
export class ReportedNames {
  private readonly members = new Map<string, ReadingMember>();
  private readonly shared = new Set<string>();

  constructor(private readonly places: ReadonlyMap<Field, Place>) {}

  /** Two fields may share a name only if each lies in an item, or in a flat group with an `if`. */
  add(field: Field): void {
    const mayShare = ({ within, gates }: ReadingMember): boolean =>
      gates.some((gate) => within.includes(gate));
    for (const member of membersOf([field])) {
      const { name } = member.field;
      const earlier = this.members.get(name);
      if (!earlier) this.members.set(name, member);
      else if (mayShare(earlier) && mayShare(member)) this.share(member);
      else this.refuse(member, `${name} would be reported twice`);
    }
  }

  /** A name that comes again gets a number, and must not then be taken for another field. */
  checkNumbered(): void {
    for (const [name, member] of this.members) {
      const stem = this.members.get(name.replace(/(?:_\d+)+$/, ""));
      if (
        stem &&
        stem !== member &&
        (this.shared.has(stem.field.name) || stem.within.some(({ kind }) => kind === "items"))
      )
        this.refuse(member, `${name} could be taken for a repeat of ${stem.field.name}`);
    }
  }

  private share({ field, within, gates }: ReadingMember): void {
    this.shared.add(field.name);
    const group = within.findLast((outer) => outer.kind === "group" && gates.includes(outer));
    if (group?.kind === "group") group.sharesNames = true;
  }

  private refuse({ field }: ReadingMember, problem: string): never {
    throw this.places.get(field)!.error(problem, "Rename one of the two.");
  }
}
