/** Text from a schema, made safe inside a block comment of C or JavaScript. */
export function commentText(text: string): string {
  return text
    .replace(/[\p{C}\p{Z}]+/gu, " ")
    .replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, "$& ")
    .trim();
}
