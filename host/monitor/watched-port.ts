import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { failedError, messageOf, type MotepackError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { Encoder } from "../codec/encode.ts";
import { sendingError } from "../links/ble/drops.ts";
import { within, type Link } from "../links/link.ts";
import type { Command } from "../readings/command.ts";
import { isSealed, type Layout, type Message } from "../schema/layout.ts";
import type { Board } from "../toolchain/boards.ts";
import { GREETING } from "../toolchain/espruino/console.ts";
import { frameOf, packCommand, type Outgoing } from "./outgoing.ts";
import { sendToBoard } from "./send.ts";
import { GATEWAY_ANSWER, REFUSAL, reportSending, type Delivery } from "./send-outcome.ts";

const POLL_MS = 20;
const LONGEST_WAIT_MS = 1000 * LIMITS.commandSeconds;

/**
 * Writes messages, one at a time, to a port that a monitor reads. It listens for the board's answer on a copy of
 * the bytes, so the monitor and its recording get every one of them, and get them at once.
 */
export class WatchedPort {
  private link?: Link;
  private openedAt?: number;
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private isSending = false;
  private isStopped = false;

  constructor(
    readonly name: string,
    private readonly layout: Layout,
    private readonly board: () => Board | undefined,
    private readonly encoder = new Encoder(),
  ) {}

  /** The port has been opened, for the first time or again. */
  use(link: Link): void {
    this.link = link;
    this.openedAt = Date.now();
    const leave = (): void => {
      if (this.link === link) this.link = undefined;
    };
    link.stream.once("end", leave).once("close", leave);
  }

  /** True for a line of the console that only answers the sending that is under way. */
  isAnswer(line: string): boolean {
    const found =
      this.isSending &&
      [GREETING, REFUSAL, GATEWAY_ANSWER].map((answer) => answer.exec(`${line}\n`)).find(Boolean);
    return !!found && /^>*$/.test(line.slice(0, found.index));
  }

  /** Gives what to tell of it, or throws why the board does not have it. */
  async send(command: Command): Promise<string> {
    const { message } = command;
    // Wrong values are refused at once, and use up no count.
    packCommand(this.layout, command, new Encoder());
    if (this.waiting === LIMITS.waitingCommands)
      throw this.notSent(message, `already has ${this.waiting} commands waiting`, "Send them more slowly.");
    this.waiting++;
    const deadline = Date.now() + LONGEST_WAIT_MS;
    const sent = this.last.then(() => this.sendNext(command, deadline));
    this.last = sent.catch(() => undefined).then(() => this.waiting--);
    return sent;
  }

  /** Refuses the commands that wait, and resolves once the one under way has its outcome. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await this.last;
  }

  private async sendNext(command: Command, deadline: number): Promise<string> {
    const { message } = command;
    while (this.openedAt === undefined && !this.isStopped && Date.now() < deadline) await sleep(POLL_MS);
    const { link, layout } = this;
    if (this.isStopped) throw this.notSent(message, "is no longer watched");
    if (!link || link.isGone?.())
      throw this.notSent(message, "is away", "Commands are not kept. Send it again when the port is back.");
    if (Date.now() > deadline)
      throw this.notSent(message, `was busy for ${LIMITS.commandSeconds} s`, "Send commands more slowly.");
    const outgoing = packCommand(layout, command, this.encoder);
    const delivery = await (
      isSealed(outgoing.framing) ? this.converse(link, outgoing) : writeRaw(link, frameOf(outgoing))
    ).catch((error: unknown) => Promise.reject(sendingError(this.name, error)));
    return reportSending(layout, outgoing, link.name, delivery);
  }

  private async converse(link: Link, outgoing: Outgoing): Promise<Delivery> {
    const copy = new PassThrough();
    const hear = (chunk: Buffer): boolean => copy.push(chunk);
    const hangUp = (): boolean => copy.emit("close");
    link.stream.on("data", hear).on("close", hangUp);
    this.isSending = true;
    try {
      return await sendToBoard({ ...link, stream: copy }, outgoing, this.board(), this.openedAt);
    } finally {
      this.isSending = false;
      link.stream.off("data", hear).off("close", hangUp);
    }
  }

  private notSent({ name }: Message, reason: string, advice?: string): MotepackError {
    return failedError(`${name} was not sent: ${this.name} ${reason}`, advice);
  }
}

/** In one piece, so that a request of `--poll` cannot fall into its middle. */
async function writeRaw(link: Link, payload: Uint8Array): Promise<Delivery> {
  await within(LONGEST_WAIT_MS, link.write(payload), () => new Error("it takes no data")).catch(
    (error: unknown) => {
      throw failedError(`lost ${link.name}: ${messageOf(error)}`, "Check the cable, and try again.");
    },
  );
  return { isConfirmed: false, heard: "", answer: "" };
}
