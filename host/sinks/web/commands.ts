import type { IncomingMessage, ServerResponse } from "node:http";
import { usageError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { messageNamed } from "../../codec/encode.ts";
import { parseObject } from "../../io/json-values.ts";
import { valuesOfAssignments } from "../../readings/assignments.ts";
import { addressOf, type Command, type Commands } from "../../readings/command.ts";
import { controlsOf } from "../../readings/controls.ts";
import type { Layout } from "../../schema/layout.ts";
import type { FormView } from "./command-views.ts";

export const COMMANDS_PATH = "/commands";

function answer(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}

/** Null tells the page to show no form. */
export function describeForm(response: ServerResponse, commands: Commands | undefined): void {
  const view: FormView | undefined = commands && {
    ports: commands.ports,
    messages: commands.layout.messages
      .filter(({ decodeOnly }) => !decodeOnly)
      .map((message) => ({ name: message.name, doc: message.doc, controls: controlsOf(message) })),
  };
  answer(response, 200, view ?? null);
}

function commandOf(layout: Layout, body: string): Command {
  const { message: name, values = [], port, to } = parseObject(body) ?? {};
  const isText = (value: unknown): value is string => typeof value === "string";
  if (
    !isText(name) ||
    !Array.isArray(values) ||
    !values.every(isText) ||
    !(port === undefined || isText(port))
  )
    throw usageError("that is not a command", 'Post {"message": "lamp", "values": ["on=true"]}.');
  const message = messageNamed(layout, name, "usage");
  return { message, values: valuesOfAssignments(message, values), port, to: addressOf([to]) };
}

/** Takes a request that the server has found to be the page's own. One that is cut short sends nothing. */
export function takeCommand(request: IncomingMessage, response: ServerResponse, commands: Commands): void {
  const chunks: Buffer[] = [];
  let size = 0;
  request.on("data", (chunk: Buffer) => {
    size += chunk.length;
    if (size <= LIMITS.commandBytes) chunks.push(chunk);
  });
  request.on("end", async () => {
    if (size > LIMITS.commandBytes) {
      const text = `the command is over the limit of ${LIMITS.commandBytes} bytes`;
      return answer(response, 413, { isSent: false, text });
    }
    const outcome = await commands.send(
      () => commandOf(commands.layout, String(Buffer.concat(chunks))),
      "the page",
    );
    answer(response, outcome.isSent ? 200 : 422, outcome);
  });
}
