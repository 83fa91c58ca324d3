/** Loading it takes a few milliseconds, which only those who have keys should pay. */
export function crypto(): typeof import("node:crypto") {
  return process.getBuiltinModule("node:crypto");
}
