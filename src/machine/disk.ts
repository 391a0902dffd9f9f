const SECTORS_PER_TRACK = 32;
/** Ticks to seek one track, for one sector to pass the head, and to transfer one: all the same. */
const STEP = 500;

/** The swap disk, one page to a sector, with Nachos's latency and no track buffer. */
export class Disk {
  private track = 0;
  private readonly sectors = new Map<number, Uint8Array>();

  /** Moves the head for a transfer requested at tick `time`. Returns the ticks until it is done. */
  latency(sector: number, time: number): number {
    const track = sector >>> 5;
    const seek = Math.abs(track - this.track);
    this.track = track;
    // After the seek, the head waits for a sector boundary and then for its own sector.
    const arrival = Math.ceil(time / STEP) + seek;
    const turn = (sector - arrival) & (SECTORS_PER_TRACK - 1);
    return (arrival + turn + 1) * STEP - time;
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
