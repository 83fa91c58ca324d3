import { readFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import { LIMITS } from "../../base/limits.ts";
import { packageFile } from "../../io/package-root.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import type { Sink } from "../../pipeline/sink.ts";
import type { Commands } from "../../readings/command.ts";
import { NO_MESSAGES, type Layout } from "../../schema/layout.ts";
import { History } from "./history.ts";
import type { Rows } from "./rows.ts";
import { serve } from "./server.ts";
import type { Update } from "./updates.ts";
import { momentOf, viewOf } from "./view.ts";

export interface PageSettings {
  address?: string;
  /** That of the readings to come, if it is known. */
  layout?: Layout;
  /** The source has an end. */
  isFile?: boolean;
  commands?: Commands;
}

/** What a browser has been sent. */
interface Seen {
  wantsRows: boolean;
  schema?: Rows;
  viewChanges?: number;
  rows: number;
  lines: number;
  state: string;
}

const UPDATE_MS = 100;
const KEPT_LINES = 200;
const LONGEST_LINE = 1000;
const FILES = [
  ["/", "index.html", "text/html"],
  ["/page.js", "page.js", "text/javascript"],
  ["/page.css", "page.css", "text/css"],
] as const;

function queryOf({ req }: ServerResponse): URLSearchParams {
  return new URLSearchParams(req.url!.replace(/^[^?]*/, ""));
}

/** Readings keep coming while a long answer is written. */
async function* inTurns(pieces: Iterable<string>): AsyncGenerator<string> {
  for (const piece of pieces) yield await setImmediate(piece);
}

/** Serves the page of charts. `summary` gives the counts so far. */
export async function webSink(
  { address, layout = NO_MESSAGES, isFile, commands }: PageSettings,
  readings: Pipeline,
  summary: () => string,
  tell: (text: string) => void,
): Promise<Sink> {
  const history = new History(layout, readings, isFile);
  const lines: string[] = [];
  let lineCount = 0;
  const links = new Map<string, boolean>();
  const browsers = new Map<ServerResponse, Seen>();

  const update = (seen: Seen, response: ServerResponse): void => {
    // A browser that lags is sent nothing until it has caught up, so it costs no memory.
    if (response.writableNeedDrain) return;
    const { rows: schema, store } = history;
    const fresh = seen.wantsRows ? schema.after(seen.rows) : "[]";
    const { viewChanges } = schema;
    const isNew = seen.schema !== schema || seen.viewChanges !== viewChanges;
    const rows = isNew && seen.wantsRows && seen.rows ? schema.after(0) : fresh;
    const facts: Omit<Update, "rows"> = {
      messages: isNew ? schema.panels : undefined,
      text: lines.slice(Math.max(0, lines.length - lineCount + (isNew ? 0 : seen.lines))),
      hasTimes: history.hasTimes,
      kept: schema.length,
      summary: summary(),
      links: [...links],
    };
    const state = JSON.stringify([store.total, lineCount, facts.summary, facts.links]);
    if (!isNew && state === seen.state) return;
    response.write(`data: {"rows":${rows},${JSON.stringify(facts).slice(1)}\n\n`);
    Object.assign(seen, { schema, viewChanges, rows: store.total, lines: lineCount, state });
  };

  const routes = new Map<string, (response: ServerResponse) => void>();
  for (const [path, file, type] of FILES) {
    const content = readFileSync(packageFile("dist", "page", file));
    routes.set(path, (response) =>
      response.writeHead(200, { "content-type": `${type}; charset=utf-8` }).end(content),
    );
  }
  routes.set("/readings.csv", (response) => {
    response.writeHead(200, {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": "attachment",
    });
    // A download that is cancelled is no fault.
    pipeline(inTurns(history.csv()), response).catch(() => response.destroy());
  });
  for (const [path, answer] of [
    ["/view", viewOf],
    ["/at", momentOf],
  ] as const)
    routes.set(path, (response) =>
      response
        .writeHead(200, { "content-type": "application/json" })
        .end(JSON.stringify(answer(history, queryOf(response)))),
    );
  routes.set("/events", (response) => {
    if (browsers.size === LIMITS.browsers) {
      response.writeHead(503).end(`over the limit of ${LIMITS.browsers} browsers`);
      return;
    }
    response
      .writeHead(200, { "content-type": "text/event-stream" })
      .on("close", () => browsers.delete(response));
    browsers.set(response, {
      wantsRows: queryOf(response).get("rows") !== "none",
      rows: 0,
      lines: 0,
      state: "",
    });
  });

  const { server, url } = await serve(routes, address, commands);
  const timer = setInterval(() => browsers.forEach(update), UPDATE_MS);
  tell(`the plot is at ${url}`);
  return {
    reading: (reading, origin) => history.add(reading, origin),
    forget: (sender) => history.forget(sender),
    link(name, isUp) {
      links.set(name, isUp);
    },
    text(line) {
      lineCount++;
      if (lines.push(line.slice(0, LONGEST_LINE)) > KEPT_LINES) lines.shift();
    },
    async close() {
      clearInterval(timer);
      browsers.forEach(update);
      server.close().closeAllConnections();
      return true;
    },
  };
}
