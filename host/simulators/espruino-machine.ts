/** What the parts of a simulated board need from the simulator. Text is a byte to a character, as on Espruino. */
export interface Machine {
  /** The program's global object. Values that are made with its classes behave as the program's own. */
  realm: typeof globalThis;
  transmit(text: string): void;
  /** Gives the function that cancels it. */
  schedule(callback: () => void, ms: number, repeats: boolean): () => void;
  /** Runs after each piece of the program has run. */
  afterEachTurn(callback: () => void): void;
  /** Tells the user, once, that the program uses something that is not simulated. */
  lacks(what: string): void;
}

export type Callback = (...data: unknown[]) => unknown;

export const isCallback = (value: unknown): value is Callback => typeof value === "function";

/** Espruino's built-ins take any nest of numbers, strings and arrays as a run of bytes. */
export function bytesOf(data: unknown): number[] {
  if (typeof data === "string") return [...Buffer.from(data, "latin1")];
  if (typeof data !== "object" || !data) return [Number(data) & 255];
  if ("length" in data) return Array.from(data as ArrayLike<unknown>).flatMap(bytesOf);
  return "byteLength" in data ? [...new Uint8Array(data as ArrayBuffer)] : [];
}

export function textOf(...data: unknown[]): string {
  return Buffer.from(bytesOf(data)).toString("latin1");
}

/** Members that take a setting, which changes nothing here. */
export function settings(names: string): Record<string, Callback> {
  return Object.fromEntries(names.match(/\w+/g)?.map((name) => [name, () => undefined]) ?? []);
}
