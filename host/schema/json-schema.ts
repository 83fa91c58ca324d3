import { toJsonSchema, type JsonSchema } from "@valibot/to-json-schema";
import type { GenericSchema } from "valibot";
import { FIELD_HELP, MESSAGE_HELP, SCHEMA_HELP } from "./key-help.ts";
import { fieldShape, messageShape, schemaShape } from "./shapes.ts";

const NAME = "^[A-Za-z_][A-Za-z0-9_]*$";
const TYPE =
  "^(u([1-9]|[1-5][0-9]|6[0-4])|i([2-9]|[1-5][0-9]|6[0-4])|bool|f16|f32|f64|string|bytes|bcd|decimal)$";

const TAG = "^([0-9]+|0[xX][0-9A-Fa-f]+)$";

function named(child: JsonSchema): JsonSchema {
  return { propertyNames: { pattern: NAME }, additionalProperties: child };
}

/** One level of a schema. `nested` says more of the keys that hold the next. */
function level(
  shape: GenericSchema,
  help: Record<string, string>,
  nested: Record<string, JsonSchema>,
): JsonSchema {
  const converted = toJsonSchema(shape, {
    errorMode: "ignore",
    overrideSchema: ({ valibotSchema: { type } }) =>
      type === "bigint" ? { type: "integer" } : type === "custom" ? { type: "object" } : undefined,
  });
  delete converted.$schema;
  for (const [key, description] of Object.entries(help))
    Object.assign(converted.properties![key]!, { description });
  for (const [key, more] of Object.entries(nested)) Object.assign(converted.properties![key]!, more);
  return converted;
}

/** The keys of motepack.yaml as a JSON Schema, for editors. The loader checks much more. */
export function jsonSchema(): JsonSchema {
  const field = { $ref: "#/definitions/field" };
  const fields = named(field);
  const anyField = level(fieldShape, FIELD_HELP, {
    fields,
    head: fields,
    // An item with no fields is a tag alone.
    items: { propertyNames: { pattern: TAG }, additionalProperties: { type: ["object", "null"], ...fields } },
  });
  // With a head, the tag is a formula.
  const tag = {
    if: { required: ["head"] },
    then: { properties: { tag: { type: "string" } } },
    else: { properties: { tag: field } },
  } satisfies JsonSchema;
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "motepack schema",
    ...level(schemaShape, SCHEMA_HELP, { messages: named(level(messageShape, MESSAGE_HELP, { fields })) }),
    required: ["messages"],
    definitions: {
      field: {
        anyOf: [
          { type: "string", pattern: TYPE },
          { ...anyField, ...tag },
        ],
      },
    },
  };
}
