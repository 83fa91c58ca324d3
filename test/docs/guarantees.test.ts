import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LIMITS } from "../../host/base/limits.ts";
import { ROOT } from "../support/scratch.ts";

const page = readFileSync(join(ROOT, "docs", "guarantees.md"), "utf8");

/** The first cell of each row that states a limit. */
const ROWS: Record<keyof typeof LIMITS, string[]> = {
  schemaBytes: ["a schema's text"],
  lockBytes: ["a lock's text"],
  schemaNodes: ["YAML nodes, once aliases are expanded"],
  aliases: ["YAML aliases in a schema"],
  groupDepth: ["groups within groups"],
  messages: ["messages in a schema", "layouts in a lock"],
  formulaLength: ["a formula's text"],
  formulaDepth: ["a formula's brackets, calls and operators within each other"],
  sourceBytes: ["C source for `import`", "a sketch that is searched for its speed"],
  sourceTokens: ["tokens for `import`, with those that macros make"],
  sourceDepth: ["brackets, macros, `#if` or `#include` within each other"],
  sketchTokens: ["tokens of that sketch"],
  iniBytes: ["`platformio.ini` with its `extra_configs`", "one of its values, with variables filled in"],
  iniDepth: ["its variables, `extends` or `extra_configs` within each other"],
  iniSteps: ["visits to its sections and variables, for all environments together"],
  sendersBytes: ["the file of `--senders`"],
  codecBytes: ["a codec's file"],
  codecSteps: ["its calls and jumps for a packet"],
  codecSeconds: ["its time for a packet"],
  codecMemoryBytes: ["its memory"],
  codecResultLength: ["its result for a packet, as JSON"],
  codecNames: ["names in all its data"],
  codecNameLength: ["one such name, with those of its groups"],
  keyBytes: ["a key's file"],
  certificateBytes: ["the file of `--mqtt-ca`"],
  brokerAddressLength: ["a broker's address"],
  brokerMessageBytes: ["a message from a broker"],
  requestHeadBytes: ["a request's address and headers"],
  patternLength: ["a `--line` pattern"],
  patternJoints: ["places in a pattern where one value, such as `{number}`, can run into the next"],
  patternDots: ["such places that have a dot between the values"],
  payloadBytes: ["a payload"],
  rawFrameBytes: ["a frame with `serial: raw`"],
  batchBytes: ["a batch"],
  slots: ["values at fixed places in a schema", "values at fixed places in a lock"],
  emptyElements: ["an array whose elements can be empty"],
  lineBytes: ["a capture's line, JSON object or pcap record"],
  judgedLines: ["lines by which a log is judged"],
  queuedReadings: ["readings that wait in memory for a broker"],
  queuedBytes: ["the size of those readings", "the size of those rows, roughly"],
  diskQueueBytes: ["each queue on disk, with `--durable`"],
  queueFileBytes: ["one file of such a queue"],
  stalledBytes: ["live output that nothing has read"],
  uniquePackets: ["the latest packets that `--unique` is sure to remember"],
  plottedReadings: ["live readings on the page"],
  plottedBytes: ["the size of the page's live readings"],
  plottedFileReadings: ["readings from files on the page"],
  plottedFileBytes: ["the size of the page's readings from files"],
  streamedRows: ["rows with which `/events` starts"],
  browsers: ["browsers on the page"],
  commandBytes: ["a command, as it is typed, posted or published"],
  waitingCommands: ["commands that wait for one port"],
  commandSeconds: ["a command's wait"],
  inspectedPackets: ["packets that `inspect` reads"],
  valueNames: ["names of values that are printed as text"],
  valueForms: ["forms of line that hold such values"],
  gaps: ["gaps in counts that a late packet can still fill"],
  nodes: ["nodes that are counted and shown", "devices that Home Assistant is told of"],
};

function valueOf(cell: string): number {
  const [, digits, unit] = /^([\d,]+)(?: (\w+))?$/.exec(cell) ?? [];
  return Number(digits?.replaceAll(",", "")) * (unit === "MB" ? 2 ** 20 : 1);
}

test("each limit stands in its own row, and no row states another", () => {
  const stated = [...page.matchAll(/^\| (?!what |-)(.*?) +\| (.*?) +\|/gm)].map(
    ([, what, limit]) => `${what}: ${valueOf(limit)}`,
  );
  const held = Object.entries(LIMITS).flatMap(([name, limit]) =>
    (ROWS[name] ?? [name]).map((what) => `${what}: ${limit}`),
  );
  expect(stated.sort()).toEqual(held.sort());
});

test("each promise names the tests that attack it, and they exist", () => {
  const promises = page.match(/^\d+\. .*(\n +.*)*/gm);
  expect(promises).not.toBeNull();
  for (const promise of promises!) {
    const files = /Tests: ([^]*)/.exec(promise)?.[1].match(/[^`\s,.][^`]*/g) ?? [];
    expect(files, promise).not.toEqual([]);
    for (const file of files) expect(existsSync(join(ROOT, "test", file)), file).toBe(true);
  }
});
