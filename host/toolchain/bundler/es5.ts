import { ts, type TS } from "./typescript.ts";

/** ES5, since that is the most of JavaScript that every Espruino runs as the standard says. */
export function toES5(text: string, fileName: string, options: TS.CompilerOptions = {}): string {
  const compilerOptions: TS.CompilerOptions = {
    target: ts.ScriptTarget.ES5,
    module: ts.ModuleKind.ESNext,
    moduleDetection: ts.ModuleDetectionKind.Force,
    importHelpers: true,
    useDefineForClassFields: false,
    ...options,
  };
  return ts.transpileModule(text, { fileName, compilerOptions }).outputText;
}
