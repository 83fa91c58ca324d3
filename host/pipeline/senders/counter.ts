/** How far back a count may step and still be a packet that came twice or late. */
const REORDER_WINDOW = 8;

export interface Losses {
  lost: number;
  repeated: number;
  restarts: number;
}

/** Follows one sender's counter, and adds its lost and repeated packets to `losses`. */
export class Counter {
  /** Bit n is set if the packet n before the last was counted as lost. */
  private gaps = 0;
  /** The count before the last, if the last looked like a restart. */
  private beforeRestart?: number;

  constructor(
    private last: number,
    private readonly modulus: number,
    private readonly losses: Losses,
  ) {}

  see(count: number): void {
    const { beforeRestart, modulus, losses } = this;
    this.beforeRestart = undefined;
    // The old count goes on, so that was one stale packet and no restart.
    if (
      beforeRestart !== undefined &&
      count === (beforeRestart + 1) % modulus &&
      count - this.last > REORDER_WINDOW
    ) {
      losses.restarts--;
      losses.repeated++;
      this.last = beforeRestart;
    }
    const ahead = (count - this.last + modulus) % modulus;
    const behind = (modulus - ahead) % modulus;
    const wasLost = behind <= REORDER_WINDOW && (this.gaps >> behind) & 1;
    if (behind === 0 || (behind <= Math.min(REORDER_WINDOW, modulus / 8) && (count > 0 || wasLost))) {
      if (wasLost) losses.lost--;
      else losses.repeated++;
      this.gaps &= ~(1 << behind);
      return;
    }
    // A count that falls has wrapped if it was near its top. Otherwise its board has restarted.
    const unusedBeforeWrap = modulus - 1 - this.last;
    if (count < this.last && unusedBeforeWrap > (count === 0 ? 3 : Math.min(64, modulus / 2))) {
      losses.restarts++;
      this.beforeRestart = this.last;
      this.gaps = 0;
    } else {
      losses.lost += ahead - 1;
      const step = Math.min(ahead, REORDER_WINDOW + 1);
      this.gaps = ((this.gaps << step) | ((1 << step) - 2)) & ((2 << REORDER_WINDOW) - 1);
    }
    this.last = count;
  }
}
