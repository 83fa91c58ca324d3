import { MotepackError } from "../../base/errors.ts";
import { Encoder, messageNamed } from "../../codec/encode.ts";
import type { Output } from "../../io/output.ts";
import { readSchema } from "../../io/schema-file.ts";
import { sendingError } from "../../links/ble/drops.ts";
import { openLink } from "../../links/schemes.ts";
import { valuesOfAssignments } from "../../readings/assignments.ts";
import { addressOf } from "../../readings/command.ts";
import { packCommand } from "../../monitor/outgoing.ts";
import { sendToBoard } from "../../monitor/send.ts";
import { reportSending } from "../../monitor/send-outcome.ts";
import { baudOf, boardHere, linesOf, onePortOf, simulate, withProjectLine } from "../board-line.ts";
import { DEFAULT_SCHEMA, SIMULATOR, type MonitorOptions } from "../options.ts";
import { watch } from "../watch.ts";

interface Options extends MonitorOptions {
  message: string;
  fields: string[];
  to?: string[];
  monitor?: boolean;
}

function pointToMonitor(error: unknown): never {
  if (!(error instanceof MotepackError) || error.reason !== "busy") throw error;
  throw new MotepackError(
    error.kind,
    error.problem,
    "If a monitor has the port open, type the message and its values into that monitor. A monitor with --commands also takes them from its web page and from MQTT.\n  Otherwise close the program that has the port open, such as an IDE.",
  );
}

export async function run(given: Options, output: Output): Promise<number> {
  const options = { ...given, ...(await withProjectLine(given, output)) };
  const schema = readSchema(options.schema ?? DEFAULT_SCHEMA);
  const message = messageNamed(schema.layout, options.message, "usage");
  const encoder = new Encoder();
  const values = valuesOfAssignments(message, options.fields);
  const outgoing = packCommand(schema.layout, { message, values, to: addressOf(options.to ?? []) }, encoder);
  const [port, baud] = [await onePortOf(options), await baudOf(options, output)];
  const board = boardHere(options);
  const link =
    port === SIMULATOR
      ? (await simulate(".", options, output)).link
      : await openLink(port, baud, undefined, linesOf(options)).catch(pointToMonitor);
  try {
    const delivery = await sendToBoard(link, outgoing, board).catch((error: unknown) =>
      Promise.reject(sendingError(port, error)),
    );
    output.tell(reportSending(schema.layout, outgoing, link.name, delivery));
    return options.monitor ? await watch([link], baud, schema, { ...options, encoder }, output) : 0;
  } finally {
    await link.close();
  }
}
