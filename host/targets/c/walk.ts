import type { Extent, Field, Message } from "../../schema/layout.ts";
import type { Block } from "./block.ts";
import { memberOf } from "./structs.ts";
import type { Member } from "./structs.ts";

/** Writes statements for a message's fields, in wire order. `parent` is the expression that their members follow. */
export abstract class FieldWalk {
  constructor(
    protected readonly block: Block,
    protected readonly message: Message,
  ) {}

  group(fields: readonly Field[], parent: string): void {
    for (const field of fields) {
      if (field.count) this.array(field, field.count, parent);
      else this.element(field, memberOf(parent, field));
    }
  }

  protected abstract array(field: Field, count: Extent, parent: string): void;
  protected abstract element(field: Field, member: Member): void;
}
