import { summaryOf } from "../../host/cli/summary.ts";
import { Encoder } from "../../host/codec/encode.ts";
import { Pipeline } from "../../host/pipeline/pipeline.ts";
import { Senders } from "../../host/pipeline/senders/senders.ts";
import { History } from "../../host/sinks/web/history.ts";

export const timeOf = (seconds) => new Date(Math.round(1000 * seconds)).toISOString();

/** A pipeline on a clock that the test sets, in seconds. `hear` packs values of the first message. */
export function pipelineFor(layout, settings = {}) {
  const [readings, notices, clock] = [[], [], { seconds: 0 }];
  const pipeline = new Pipeline(
    settings,
    (notice) => notices.push(notice),
    () => 1000 * clock.seconds,
  );
  pipeline.sinks.push({ reading: (reading) => readings.push(reading) });
  const encoder = new Encoder();
  let events;
  const newSession = () => (events = pipeline.open({ layout }));
  newSession();
  const hear = (values, facts = {}) =>
    events.packet({ bytes: encoder.encode(layout.messages[0], values), ...facts });
  return { pipeline, readings, notices, clock, newSession, hear, summary: () => summaryOf(pipeline) };
}

/** The page's history, with an `add` that takes any values, packed or not. */
export function historyFor(layout, settings = {}) {
  let now = 0;
  const history = new History(layout, { settings, clock: Date.now, now: () => now });
  const senders = new Senders({ notice() {}, forget: (sender) => history.forget(sender) });
  const add = (reading, message = layout.messages[0], id = "", { heard, layout: own = layout } = {}) => {
    const seconds = Date.parse(reading.time) / 1000;
    const sender = senders.find(id);
    const track = sender.hear(message, own, reading.meta, heard ?? seconds);
    now = Math.max(now, sender.seen);
    history.add(reading, { layout: own, message, sender, track, seconds, lost: 0 });
  };
  return { history, add };
}
