import { addTrace, flushTrace, onStation, packStation, relay, sendStation, unpackStation, unpackTrace } from "./motepack.yaml";
import type { StationReading, StationValues } from "./motepack.yaml";

const station: StationValues = { node: 3, temperature: -1.3, tilt: -2.25, on: true, mode: "run", level: 0.5, meter: "0042", points: [{ x: -1, y: 7 }], key: "beef", name: "Tö" };

sendStation(station);
sendStation(unpackStation(packStation(station))!, { write: (frame) => print(frame.trim()) });
for (const depth of [5, 5.01, 4.99, 5, 9, 0, 9, 0]) addTrace({ depth });
flushTrace((packet) => unpackTrace(packet) && relay(packet));
export const listen = () => onStation((reading: StationReading) => print(reading.name), Serial1);
