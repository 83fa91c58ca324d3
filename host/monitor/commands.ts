import { basename } from "node:path";
import { messageOf, show, usageError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import type { Output } from "../io/output.ts";
import { readTypedLines } from "../io/typed-lines.ts";
import type { Link } from "../links/link.ts";
import type { Senders } from "../pipeline/senders/senders.ts";
import { commandOfWords, wordsOf, type Command, type Commands, type Outcome } from "../readings/command.ts";
import { formatFingerprint } from "../schema/fingerprint.ts";
import { isSealed, NO_MESSAGES, type Layout } from "../schema/layout.ts";
import { controlsOf } from "../readings/controls.ts";
import { WatchedPort } from "./watched-port.ts";
import { kindOf, nameOf } from "./ports.ts";
import type { MonitorSettings, Port } from "./settings.ts";

/** Takes commands for the boards that a monitor watches: from the keyboard, and with `--commands` from elsewhere. */
export class CommandDesk implements Commands {
  readonly layout: Layout;
  private readonly watched: WatchedPort[];
  private readonly stops: (() => unknown)[] = [];
  private senders?: Senders;
  private isStopped = false;

  constructor(
    private readonly settings: MonitorSettings,
    private readonly output: Output,
  ) {
    const { ports, schema, board, encoder } = settings;
    const lines = ports.filter((port) => kindOf(port).isLine);
    this.layout = (!settings.chooser?.hasSeveral && schema?.layout) || NO_MESSAGES;
    this.watched = lines.map(
      (port) => new WatchedPort(nameOf(port), this.layout, () => board(lines.length), encoder),
    );
  }

  get ports(): string[] {
    return this.watched.map(({ name }) => name);
  }

  /** Notes that a port is open and about to be read, and gives its link back. */
  opened(port: Port, link: Link): Link {
    this.watched[this.ports.indexOf(nameOf(port))]?.use(link);
    return link;
  }

  /** True for a line of a console that a command's outcome puts in other words. */
  isAnswer(line: string): boolean {
    return this.watched.some((port) => port.isAnswer(line));
  }

  async start(senders: Senders): Promise<void> {
    this.senders = senders;
    const { output } = this;
    const { takesCommands, mqtt } = this.settings;
    if (!this.watched.length || !this.layout.messages.length) return;
    if (takesCommands && mqtt.mqtt) {
      const { takeSetTopics } = await import("../sinks/mqtt/commands.ts");
      this.stops.push(await takeSetTopics(mqtt, this, (text) => output.tell(text)));
    }
    const invite = (): void => output.tell("type a message and its values to send it, or ? for a list");
    this.stops.push(readTypedLines(takesCommands, { invite, take: (line) => this.takeLine(line) }));
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    await Promise.all([...this.stops.map((stop) => stop()), ...this.watched.map((port) => port.stop())]);
  }

  async send(read: () => Command, origin?: string): Promise<Outcome> {
    let outcome: Outcome;
    try {
      const command = read();
      const text = await this.portNamed(command.port).send(command);
      outcome = { isSent: true, text: text + this.olderLayoutWarning(command) };
    } catch (error) {
      // Whatever a command holds, the readings must go on.
      outcome = { isSent: false, text: messageOf(error) };
    }
    this.output.tell(origin ? `${origin}: ${outcome.text}` : outcome.text);
    return outcome;
  }

  private olderLayoutWarning({ message, to }: Command): string {
    if (to === undefined) return "";
    const older = this.senders
      ?.all()
      .filter(({ id, device }) => id === String(to) || String(device).toLowerCase() === String(to))
      .flatMap(({ tracks }) => [...tracks.values()])
      .find((track) => track.message.isOlder)?.message;
    if (!older) return "";
    return `\nwarning: node ${to} last sent ${older.name} in the older layout ${formatFingerprint(older.fingerprint)}\n  If ${message.name} has changed too since it was flashed, the node may drop it or misread it: flash the node again.`;
  }

  private async takeLine(line: string): Promise<void> {
    if (this.isStopped) return;
    const isHelp =
      line.trim() === "?" ||
      (line.trim() === "help" && !this.layout.messages.some(({ name }) => name === "help"));
    if (isHelp) return this.output.tell(this.help());
    await this.send(() => {
      if (Buffer.byteLength(line) > LIMITS.commandBytes)
        throw usageError(`the line is over the limit of ${LIMITS.commandBytes} bytes`, "Shorten it.");
      return commandOfWords(this.layout, wordsOf(line));
    });
  }

  private help(): string {
    const lines = this.layout.messages
      .filter(({ decodeOnly }) => !decodeOnly)
      .map((message) =>
        [message.name, ...controlsOf(message).map(({ name, hint }) => `${name}=<${hint}>`)].join(" "),
      );
    if (this.watched.length > 1) lines.push(`Put a port first: @${this.ports.join(" or @")}`);
    if (isSealed(this.layout.serial)) lines.push("For a node behind a gateway, add --to NODE");
    return lines.join("\n");
  }

  /** A command is never sent to a board that may not be the one that was meant. */
  private portNamed(given: string | undefined): WatchedPort {
    const { watched } = this;
    const whole = watched.filter(({ name }) => given === undefined || name === given);
    const found = whole.length ? whole : watched.filter(({ name }) => basename(name) === given);
    if (found.length === 1) return found[0]!;
    throw usageError(
      found.length
        ? "there are several ports, so nothing was sent"
        : `${show(given)} is not a port of this monitor`,
      `Name one: @${this.ports.join(" or @")}`,
    );
  }
}
