import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { isIP, type AddressInfo } from "node:net";
import { hostname } from "node:os";
import { codeOf, failedError, messageOf, usageError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Commands } from "../../readings/command.ts";
import { COMMANDS_PATH, describeForm, takeCommand } from "./commands.ts";

export type Routes = ReadonlyMap<string, (response: ServerResponse) => void>;

const USUAL_PORT = 8420;
const LOOPBACK = "127.0.0.1";
const HEADERS = {
  "content-security-policy": "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};

/** Another site can point a name of its own at this machine, or ask from its own page. */
function isOurs({ headers }: IncomingMessage, bound: string): boolean {
  const host = (headers.host ?? "").toLowerCase();
  const name = host.replace(/:\d+$/, "").replace(/^\[|\]$/g, "");
  const own = hostname().toLowerCase();
  const isLocal = ["localhost", LOOPBACK, "::1", bound.toLowerCase()].includes(name);
  const isShared =
    ![LOOPBACK, "localhost", "::1"].includes(bound) &&
    (!!isIP(name) || name === own || name === `${own}.local`);
  return (isLocal || isShared) && (headers.origin === undefined || headers.origin === `http://${host}`);
}

/** A browser lets another site post a form or plain text unasked, but not JSON. */
function isOwnPost({ headers }: IncomingMessage): boolean {
  const isJson = /^application\/json\s*(;|$)/i.test(headers["content-type"] ?? "");
  return isJson && (headers["sec-fetch-site"] ?? "same-origin") === "same-origin";
}

/** What every path starts with, where others can reach a page that takes commands. */
function secretFor(host: string): string {
  const given = process.env["MOTEPACK_PAGE_SECRET"];
  if (given && !/^[\w-]{16,}$/.test(given))
    throw usageError(
      "MOTEPACK_PAGE_SECRET is too short, or does not fit in an address",
      "Give it at least 16 letters, digits, - or _.",
    );
  if (given) return `/${given}`;
  const isLoopback = /^(localhost|::1|127(\.\d+){3})$/i.test(host);
  return isLoopback ? "" : `/${randomBytes(16).toString("hex")}`;
}

function startsWithSecret(path: string, secret: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(path.slice(0, secret.length)), digest(secret));
}

async function bind(server: Server, host: string, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, host), "listening");
  } catch (error) {
    if (port === undefined && codeOf(error) === "EADDRINUSE") return bind(server, host, 0);
    const problem = codeOf(error) === "EADDRINUSE" ? "it is in use" : messageOf(error);
    throw failedError(
      `cannot serve the page on ${host}:${port}: ${problem}`,
      "Give --listen another address or port.",
    );
  }
}

/** Serves on `address`, which is a port, a host or both. Gives the page's URL. */
export async function serve(
  routes: Routes,
  address = "",
  commands?: Commands,
): Promise<{ server: Server; url: string }> {
  const [, named, digits] =
    /^(?:(?!\d+$)([\w.-]+|\[[\da-f:]+\]))?(?:(?:^|:)(\d{1,5}))?$/i.exec(address) ?? [];
  if ((address && !named && !digits) || Number(digits) > 65535) {
    throw usageError(`cannot listen on ${address}`, "Give a port, or host:port such as 0.0.0.0:8420.");
  }
  const host = named?.replace(/^\[|\]$/g, "") ?? LOOPBACK;
  const secret = commands ? secretFor(host) : "";
  const server = createServer({ maxHeaderSize: LIMITS.requestHeadBytes }, (request, response) => {
    const path = request.url!.replace(/\?.*/s, "").slice(secret.length);
    const route = routes.get(path);

    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    if (!isOurs(request, host)) response.writeHead(403).end();
    else if (!startsWithSecret(request.url!, secret))
      response.writeHead(403).end("This page needs the whole address that motepack printed.");
    else if (commands && request.method === "POST" && path === COMMANDS_PATH) {
      if (isOwnPost(request)) takeCommand(request, response, commands);
      else response.writeHead(403).end();
    } else if (request.method !== "GET") response.writeHead(405).end();
    else if (path === COMMANDS_PATH) describeForm(response, commands);
    else if (secret && !path) response.writeHead(302, { location: `${secret}/` }).end();
    else if (!route) response.writeHead(404).end();
    else route(response);
  });
  server.maxConnections = 8 * LIMITS.browsers;
  await bind(server, host, digits === undefined ? undefined : Number(digits));
  const shown = host === "0.0.0.0" || host === "::" ? hostname() : (named ?? host);
  return { server, url: `http://${shown}:${(server.address() as AddressInfo).port}${secret}/` };
}
