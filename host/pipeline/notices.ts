import type { MotepackError } from "../base/errors.ts";
import type { Warning } from "../codec/reading.ts";
import type { Layout, Message } from "../schema/layout.ts";
import type { PassedOver } from "./models.ts";
import type { Sender } from "./senders/sender.ts";

/** The facts of each kind of notice. */
export interface NoticeFacts {
  /** A source's own words. */
  note: { text: string };
  lock: { text: string };
  /** A line of a board's console. */
  console: { line: string; port?: string };
  /** A fault that a source has found. */
  fault: Warning;
  /** A packet that gave no reading. */
  refused: { error: MotepackError };
  warning: Warning;
  "unknown tag": Warning;
  "extra bytes": { message: string; bytes: number };
  "another layout": { fingerprint: number; port?: string; layout: Layout };
  "two sites": { first: Sender; second: Sender };
  "counter stands": { sender: Sender; message: Message; count: number };
  "clock stepped": { sender: Sender; seconds: number };
  "late or restarted": { sender: Sender; seconds: number };
  "hasty batches": { message: Message };
  /** `sender` is as its source names it. */
  key: { sender: string; fault: PassedOver | "replay" };
  "cannot tell doubles": object;
}

/** What the user should know, before it is put into words. */
export type Notice = {
  [Code in keyof NoticeFacts]: { code: Code; where?: string; facts: NoticeFacts[Code] };
}[keyof NoticeFacts];
