import { Parser, type Options, type Program } from "acorn";

/** Espruino has no early errors: it lets a name be declared twice, and any word be a name. */
class LenientParser extends (Parser as unknown as new (...parameters: unknown[]) => object) {
  raiseRecoverable(): void {}
  checkLocalExport(): void {}
}

/** Parses JavaScript as Espruino takes it. */
export function parseScript(code: string, options: Partial<Options> = {}): Program {
  return (LenientParser as unknown as typeof Parser).parse(code, {
    ecmaVersion: "latest",
    allowImportExportEverywhere: true,
    allowReturnOutsideFunction: true,
    allowAwaitOutsideFunction: false,
    allowSuperOutsideMethod: true,
    ...options,
  });
}
