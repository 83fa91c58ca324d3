const PLAIN = /^[\p{L}\p{N}_./:=+-]+$/u;
/** What sh, cmd or PowerShell still acts on between double quotes. */
const ACTIVE = /["$`!%\u201c-\u201e]|\\(\\|$)/;

/**
 * A word as it is typed in a printed command. Double quotes mean the same to sh, cmd and PowerShell. A word that they
 * cannot hold is quoted for the system's own shells.
 */
export function shellWord(word: string, platform: string = process.platform): string {
  if (PLAIN.test(word)) return word;
  if (!ACTIVE.test(word)) return `"${word}"`;
  if (platform !== "win32") return `'${word.replaceAll("'", `'"'"'`)}'`;
  // cmd knows no single quotes, so they are kept for what PowerShell would expand.
  if (/[$`\u201c-\u201e]/.test(word)) return `'${word.replace(/['\u2018-\u201b]/g, "$&$&")}'`;
  // A program on Windows halves the backslashes that stand before a quote.
  return `"${word.replace(/\\+(?="|$)/g, "$&$&").replaceAll('"', '""')}"`;
}
