import { microsecondsIn } from "../base/time.ts";

const DAY = 86_400;

/** Turns times into seconds since 1970. A time of day alone starts on today's date, and goes on over midnight. */
export class Timeline {
  private day = 0;
  /** The first time of day of all, and the latest, with their days added. */
  private first = NaN;
  private latest = NaN;
  private last = { time: "", seconds: NaN };
  private readonly today: string;

  constructor(nowMs: number) {
    this.today = new Date(nowMs).toISOString().slice(0, 10);
  }

  /** The next capture covers the same hours again. */
  rewind(): void {
    [this.day, this.latest, this.last] = [0, this.first, { time: "", seconds: NaN }];
  }

  /** For the times of packets, in the order in which they come. NaN if there is none. */
  follow(time: string | undefined): number {
    if (time === this.last.time) return this.last.seconds;
    let seconds = this.parse(time);
    if (time?.[2] === ":") {
      // One that falls by more than twelve hours is on the next day, and one from just before that is late.
      if (seconds + this.day < this.latest - DAY / 2) this.day += DAY;
      seconds += this.day;
      if (this.day && seconds > this.latest + DAY - 3600) seconds -= DAY;
      else this.latest = seconds;
      if (Number.isNaN(this.first)) this.first = seconds;
    }
    if (time) this.last = { time, seconds };
    return seconds;
  }

  /** For the time of a reading, which was taken before its packet was `heard`. */
  before(time: string | undefined, heard: number): number {
    const seconds = this.parse(time);
    return time?.[2] === ":" ? seconds + DAY * Math.floor((heard + 60 - seconds) / DAY) : seconds;
  }

  private parse(time: string | undefined): number {
    if (!time) return NaN;
    const ms = Date.parse(time[2] === ":" ? `${this.today}T${time}` : time);
    return (ms + microsecondsIn(time) / 1000) / 1000;
  }
}
