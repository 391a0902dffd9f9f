const SECTORS_PER_TRACK = 32;
/** Ticks to seek one track, for one sector to pass the head, and to transfer one: all the same. */
const STEP = 500;

/** The swap disk, one page to a sector, with Nachos's latency and no track buffer. */
export class Disk {
  private track = 0;
  /** The sector that began to pass when the last transfer ended. */
  private underHead = 0;
  private readonly sectors = new Map<number, Uint8Array>();

  /**
   * Moves the head for a transfer that is asked for `idle` ticks after the last one ended, or after
   * the start. Returns the ticks until it is done.
   */
  latency(sector: number, idle: number): number {
    const seek = Math.abs((sector >>> 5) - this.track);
    // After the seek, the head waits for a sector boundary and then for its own sector.
    const phase = idle % (SECTORS_PER_TRACK * STEP);
    const steps = (((phase + STEP - 1) / STEP) | 0) + seek;
    const turn = (sector - this.underHead - steps) & (SECTORS_PER_TRACK - 1);
    this.track = sector >>> 5;
    this.underHead = sector + 1;
    return (steps + turn + 1) * STEP - phase;
  }

  write(sector: number, from: Uint8Array): void {
    const stored = this.sectors.get(sector);
    if (stored) stored.set(from);
    else this.sectors.set(sector, from.slice());
  }

  /** The sector must have been written. */
  read(sector: number, into: Uint8Array): void {
    into.set(this.sectors.get(sector) as Uint8Array);
  }
}
