import type { Values } from "../../codec/reading.ts";
import { sharedName } from "../../readings/across-layouts.ts";
import { columnsIn, columnsOf, valueAt, type Column } from "../../readings/columns.ts";
import { canLeaveOut } from "../../readings/keys.ts";
import type { Layout, Message } from "../../schema/layout.ts";
import { classesOfNumber, classOfFlag } from "./device-classes.ts";
import { arrayAround, describe, entityOf, LONGEST_STATE, optionOf, type Entity } from "./entities.ts";
import type { Publication } from "./outbox.ts";

const MOST_ENTITIES = 256;
/** Past so many entities the elements of an array get none, which leaves room for the values after it. */
const MOST_WITH_ELEMENTS = 64;
const MOST_OPTIONS = 256;

const SAMPLED =
  /^(temperature|humidity|moisture|pressure|carbon_|volatile_|pm|illuminance|power|current|energy)/;
const EVENTS =
  /^(door|garage_door|window|opening|lock|motion|moving|occupancy|vibration|sound|moisture|smoke)$/;

/** Ids may hold letters, digits, `_` and `-`. Anything else is spelled out. */
export function idOf(text: string): string {
  return Buffer.from(text)
    .toString("latin1")
    .replace(/\W/g, (mark) => `-${mark.charCodeAt(0).toString(16)}-`);
}

/** One sender's message, as Home Assistant knows it. */
export interface Device {
  id: string;
  name: string;
  /** What the catalogue says of a bought sensor. */
  product?: { model: string; manufacturer?: string };
  stateTopic: string;
  /** The keys of a discovery message that say when its entities are available. */
  availability: object;
}

/** Gives a device an entity for each value that has come. */
export class Discovery {
  private readonly entities = new Map<string, Entity>();
  /** The layouts that can bring no new value. */
  private readonly settled = new Set<Message>();
  private readonly named: Entity[] = [];
  /** True if it measures its surroundings, and has nothing like a door that would make it send. */
  looksPeriodic = false;

  constructor(
    readonly layout: Layout,
    readonly device: Device,
    private readonly warn: (text: string) => void,
  ) {}

  /** The discovery messages for the values that come for the first time. */
  publicationsForNew(values: Values, message: Message): Publication[] {
    const fresh = this.newColumns(values, message).flatMap((column) => this.add(column) ?? []);
    if (fresh.length) this.looksPeriodic = this.has("number", SAMPLED) && !this.has("flag", EVENTS);
    const widened = this.named.filter((entity) => this.addOption(entity, values));
    return [...new Set([...fresh, ...widened])].map((entity) => this.publication(entity));
  }

  publications(): Publication[] {
    return [...this.entities.values()].map((entity) => this.publication(entity));
  }

  private newColumns(values: Values, message: Message): Column[] {
    if (this.settled.has(message)) return [];
    const varies = canLeaveOut(message.fields);
    if (!varies) this.settled.add(message);
    return (varies ? columnsIn(message, values) : columnsOf(message)).filter(
      ({ field }) => field !== message.node && field !== message.counter,
    );
  }

  private add(column: Column): Entity | undefined {
    const { layout, entities } = this;
    const isArray = column.isSpare || (column.isList && !!column.field.count);
    if (!isArray && entities.has(sharedName(layout, column))) return undefined;
    const isElement = column.path.some((step) => typeof step === "number");
    const isCrowded = isElement && entities.size >= MOST_WITH_ELEMENTS;
    const entity = isArray || isCrowded ? arrayAround(column) : entityOf(layout, column);
    if (entities.has(entity.name)) return undefined;
    const { name } = column.message;
    if (entities.size >= MOST_ENTITIES) {
      this.warn(
        `${name} has more than ${MOST_ENTITIES} values, so ${entity.name} gets no entity in Home Assistant`,
      );
      return undefined;
    }
    if (isCrowded && !isArray)
      this.warn(`in Home Assistant, the elements of ${name} from ${column.name} on are in "${entity.name}"`);
    entities.set(entity.name, entity);
    if (entity.shape === "names") this.named.push(entity);
    return entity;
  }

  /** A code that has no name is read as its number, which Home Assistant shows only if it is an option. */
  private addOption({ path, options, name, message }: Entity, values: Values): boolean {
    const value = valueAt(values, path);
    if (typeof value !== "number" && typeof value !== "string") return false;
    const option = optionOf(value);
    if (options.includes(option)) return false;
    if (options.length >= MOST_OPTIONS || option.length > LONGEST_STATE) {
      this.warn(
        `${message.name}.${name} has too many codes with no name, so Home Assistant shows some as unknown`,
      );
      return false;
    }
    options.push(option);
    return true;
  }

  private has(shape: "number" | "flag", classes: RegExp): boolean {
    const classOf = (entity: Entity): string | undefined =>
      shape === "flag" ? classOfFlag(entity) : classesOfNumber(entity).device_class;
    return [...this.entities.values()].some(
      (entity) => entity.shape === shape && classes.test(classOf(entity) ?? ""),
    );
  }

  private publication(entity: Entity): Publication {
    const { id, name, product, stateTopic, availability } = this.device;
    const component = entity.shape === "flag" ? "binary_sensor" : "sensor";
    return {
      topic: `homeassistant/${component}/${id}/${idOf(entity.name)}/config`,
      text: JSON.stringify({
        name: entity.name,
        unique_id: `${id}-${idOf(entity.name)}`,
        state_topic: stateTopic,
        ...describe(entity, stateTopic),
        ...availability,
        device: { identifiers: [id], name, ...(product ?? { manufacturer: "motepack" }) },
        origin: { name: "motepack" },
      }),
      retain: true,
    };
  }
}
