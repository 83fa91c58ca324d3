// A comment or a literal that is never closed is one token, as in GCC, so that no text is searched twice.
const SPACE = /(?<space>\n|[^\S\n]+|\/\/(?:.*\\\r?\n)*.*|\/\*[^]*?(?:\*\/|(?![^])))/;
const RAW_STRING = /(?:u8|[uUL])?R"(?<fence>[^\s()\\]{0,16})\([^]*?(?:\)\k<fence>"|(?![^]))/;
const QUOTED = /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/;
const NUMBER = /\.?\d(?:[eEpP][+-]|'?\w|\.)*/;
const NAME = /[\p{L}_$][\p{L}\d_$]*/u;

/** Cuts C or C++ into tokens, and comments and spaces as the group `space`. `whole` is what else is one token. */
export function cTokenPattern(...whole: RegExp[]): RegExp {
  const parts = [SPACE, RAW_STRING, QUOTED, NUMBER, NAME, ...whole, /::|->|[^]/];
  return new RegExp(parts.map(({ source }) => source).join("|"), "gmu");
}
