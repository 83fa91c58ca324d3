import { MotepackError, show } from "../../base/errors.ts";
import type { Output } from "../../io/output.ts";
import { NO_MESSAGES } from "../../schema/layout.ts";
import { libraryTypes } from "../../targets/typescript/messages.ts";
import { generateHeader } from "../../toolchain/arduino/header-file.ts";
import { chosenSchema } from "../chosen-schema.ts";
import { keepLocks } from "../keep-lock.ts";
import type { SchemaOption } from "../options.ts";
import { writeOut } from "../write-out.ts";

interface Options extends SchemaOption {
  target: string;
  out?: string;
  gateway?: boolean;
}

export async function run(options: Options, output: Output): Promise<number> {
  const { target, out, gateway } = options;
  if (target === "c") {
    const schema = gateway ? undefined : chosenSchema(options);
    const { text, warnings } = generateHeader(schema?.layout);
    for (const warning of warnings) output.tell(warning);
    if (schema && !options.device) keepLocks([schema], output);
    writeOut(text, out, { schemas: schema ? [schema] : [] }, output);
  } else if (target === "lorawan") {
    const { buildLorawanCodec } = await import("../../toolchain/lorawan.ts");
    const schema = chosenSchema(options);
    const code = await buildLorawanCodec(schema.layout, (text) => output.tell(text));
    if (!options.device) keepLocks([schema], output);
    writeOut(code, out, { schemas: [schema] }, output);
  } else if (target === "types") {
    const schema = chosenSchema(options, (text) => output.tell(text));
    // Types hold no key, so a signed message needs no warning.
    writeOut(libraryTypes(schema.layout), out, { schemas: [{ ...schema, layout: NO_MESSAGES }] }, output);
  } else {
    throw new MotepackError(
      "usage",
      `cannot generate ${show(target)}`,
      "Use generate c for a C header, generate lorawan for a network server's codec, or generate types for TypeScript.",
    );
  }
  return 0;
}
