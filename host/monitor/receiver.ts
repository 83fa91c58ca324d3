import { printable } from "../base/escape.ts";
import { LIMITS } from "../base/limits.ts";
import type { Output } from "../io/output.ts";
import type { QueueOutlet, Session } from "../pipeline/events.ts";
import type { Notice } from "../pipeline/notices.ts";
import { Pipeline, type PipelineSettings } from "../pipeline/pipeline.ts";

/** A pipeline at work: it shows the notices, paces the sources by the outputs, and knows whether the run has failed. */
export class Receiver {
  readonly pipeline: Pipeline;
  readonly signal: AbortSignal;
  /** Says which lines of a console are told in other words, and so are not shown. */
  hides?: (line: string) => boolean;
  private readonly enough = new AbortController();
  private hasOtherFault = false;

  constructor(
    settings: PipelineSettings,
    readonly output: Output,
    private readonly word: (notice: Notice) => string | undefined,
  ) {
    this.signal = this.enough.signal;
    this.pipeline = new Pipeline(settings, (notice) => this.show(notice), Date.now);
  }

  get hasFailed(): boolean {
    const { failed, damaged, foreign, missed } = this.pipeline.counts;
    return this.hasOtherFault || this.output.isAbandoned || failed + damaged + foreign + missed > 0;
  }

  open(session: Session): QueueOutlet {
    const { output, pipeline, signal } = this;
    return {
      ...pipeline.open(session),
      signal,
      flush: () => this.flush(),
      link: (name, isUp) => pipeline.sinks.forEach((sink) => sink.link?.(name, isUp)),
      hasRoom: () => output.backlog < LIMITS.stalledBytes / 2,
      writeNow: () => output.flushNow(),
      written: () => output.flush().then(() => !output.closed && !output.isAbandoned),
    };
  }

  stop(): void {
    this.enough.abort();
  }

  /** A failure that is no one packet's. */
  fail(problem: string): void {
    this.hasOtherFault = true;
    this.output.tell(problem);
  }

  /** Resolves when it is ready for more, which for a live source is at once. */
  async flush(): Promise<void> {
    const { output, pipeline } = this;
    if (pipeline.isFull) this.stop();
    if (pipeline.settings.isLive) output.flushSoon();
    else await output.flush();
    for (const sink of pipeline.sinks) await sink.flush?.();
    if (output.closed) this.stop();
  }

  async close(): Promise<void> {
    for (const sink of this.pipeline.sinks) if ((await sink.close?.()) === false) this.hasOtherFault = true;
    await this.output.flush();
  }

  private show(notice: Notice): void {
    if (notice.code === "console") {
      const { line, port } = notice.facts;
      if (this.hides?.(line)) return;
      for (const sink of this.pipeline.sinks) sink.text?.(printable(port ? `${port}: ${line}` : line, "\t"));
    }
    const text = this.word(notice);
    if (text !== undefined) this.output.tell(text);
  }
}
