import { expect, test } from "vitest";
import { upTo } from "../support/live.ts";
import { layoutWith } from "../support/locks.ts";
import { pipelineFor, timeOf } from "../support/pipeline.ts";
import { seeded } from "../support/random.ts";

const START = 1.77e9;
const layoutFor = (bits) =>
  layoutWith(`messages: { m: { fields: {
    node: { type: u8, role: node }, n: { type: u${bits}, role: counter },
    ms: { type: u24, unit: ms, role: uptime }, serial: u16 } } }`);
const LAYOUTS = { 8: layoutFor(8), 16: layoutFor(16) };

/** What one node sends, with the true time of each packet, and when each of two gateways hears it. */
function makeNode(random, node, bits, { restarts, lateShare }) {
  const between = (low, high) => low + (high - low) * random();
  const interval = [2, 10, 60][node];
  const [drift, jitter, lossRate] = [
    between(-0.005, 0.005),
    interval * between(0.002, 0.02),
    between(0, 0.3),
  ];
  let [time, uptime, n, outage] = [
    START + between(0, 5),
    between(2000, 16_000),
    Math.floor(between(300, 2 ** 16)),
    0,
  ];
  const packets = upTo(900).map((serial) => {
    if (serial > 30 && serial < 500 && !outage && random() < 0.004) outage = Math.floor(between(10, 350));
    if (restarts && serial > 30 && random() < 0.003)
      [time, uptime, n] = [time + between(0, 20 * interval), 0.3 - interval, 0];
    time += interval * (1 + drift);
    uptime += interval;
    const isOut = outage > 0 && outage--;
    const arrivals = [0, 1].map(() => (isOut || random() < lossRate ? undefined : time + between(0, jitter)));
    // A board's clock is learned from its first packets, so those come on time.
    const isLate = serial > 30 && uptime > 30 * interval && random() < lateShare;
    if (isLate && arrivals[1]) arrivals[1] += between(1.2, 4) * Math.min(interval, 12) + 1;
    return {
      values: { node, n: n++ % 2 ** bits, ms: Math.round(1000 * uptime) % 2 ** 24, serial },
      time,
      arrivals,
    };
  });
  const heard = packets.filter(({ arrivals }) => arrivals.some(Boolean));
  const lost = heard.at(-1).values.serial - heard[0].values.serial + 1 - heard.length;
  return { packets, jitter, lost, heard: heard.length };
}

function runFleet(seed, { isLive, ...faults }) {
  const random = seeded(seed).fraction;
  const bits = seed % 2 ? 8 : 16;
  const nodes = upTo(3).map((node) => makeNode(random, node, bits, faults));
  const logs = [0, 1].map((gateway) =>
    nodes.flatMap(({ packets }) =>
      packets.flatMap(({ values, arrivals }) =>
        arrivals[gateway] ? [{ values, gateway, at: arrivals[gateway] }] : [],
      ),
    ),
  );
  const run = pipelineFor(LAYOUTS[bits], { unique: true });
  for (const log of isLive ? [logs.flat()] : logs) {
    run.newSession();
    for (const { values, gateway, at } of log.sort((a, b) => a.at - b.at))
      run.hear(values, {
        time: timeOf(at),
        where: () => `${values.node} ${values.serial}`,
        gateway: String(gateway),
      });
  }
  return { ...run, nodes };
}

const SEEDS = upTo(Number(process.env.FLEETS ?? 4));

test.each([
  ["live", { isLive: true, restarts: false, lateShare: 0.05 }, 0.6],
  ["live, with restarts", { isLive: true, restarts: true, lateShare: 0.05 }, 0],
  ["from two logs", { isLive: false, restarts: false, lateShare: 0 }, 0.5],
  ["from two logs, with restarts and late packets", { isLive: false, restarts: true, lateShare: 0.05 }, 0],
])("a fleet's counts and times are true: %s", (_, faults, exactShare) => {
  const [wrong, exact] = [[], []];
  for (const seed of SEEDS) {
    const { pipeline, readings, nodes, notices } = runFleet(seed, faults);
    for (const { id, losses, readings: count } of pipeline.senders.all()) {
      const { lost, heard } = nodes[id];
      exact.push(losses.isExact);
      if (losses.isExact ? losses.lost !== lost : losses.lost > lost)
        wrong.push(`${seed} node ${id}: ${JSON.stringify(losses)} for ${lost}`);
      if (count < heard) wrong.push(`${seed} node ${id}: ${count} readings of ${heard}`);
    }
    // A restart just as a wrap is due cannot be told from a delay. A note then says that the times there are unsure.
    const doubts = notices.filter(({ code }) => code === "late or restarted").map(({ where }) => where);
    expect(doubts.length).toBeLessThan(4);
    const isInDoubt = ({ node, serial }) =>
      upTo(4).some((back) => doubts.includes(`${node} ${serial - back}`));
    // A second log brings only the few packets that the first lacks, which may all be late.
    for (const { time, values } of faults.isLive || !faults.lateShare ? readings : []) {
      const { packets, jitter } = nodes[values.node];
      const error = Date.parse(time) / 1000 - packets[values.serial].time;
      if (Math.abs(error) > jitter + 0.002 && !isInDoubt(values))
        wrong.push(`${seed} node ${values.node} #${values.serial}: ${error} s off, with ${jitter}`);
    }
  }
  expect(wrong.slice(0, 25)).toEqual([]);
  expect(exact.filter(Boolean).length / exact.length).toBeGreaterThanOrEqual(exactShare);
});
