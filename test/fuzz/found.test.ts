import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fixture } from "../support/vectors.ts";
import { attempt } from "./targets.ts";

test.each(readdirSync(fixture("fuzz")))("%s is read or refused", (name) => {
  expect(() => attempt(name.split("-")[0], readFileSync(fixture("fuzz", name)))).not.toThrow();
});
