/** Hands out the lowest free number below a limit: a frame, a TLB slot or a swap slot. */
export class FreeList {
  /** Every number from here up is free. */
  private watermark = 0;
  /** The free numbers below the watermark, as a binary min-heap. */
  private readonly heap: number[] = [];

  constructor(private readonly limit: number) {}

  get taken(): number {
    return this.watermark - this.heap.length;
  }

  /** Returns -1 when none is free. */
  take(): number {
    const { heap } = this;
    if (heap.length === 0) return this.watermark < this.limit ? this.watermark++ : -1;
    const lowest = heap[0];
    const last = heap.pop() as number;
    if (heap.length === 0) return lowest;
    let hole = 0;
    for (let child = 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && heap[child + 1] < heap[child]) child++;
      if (heap[child] >= last) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
    return lowest;
  }

  give(number: number): void {
    const { heap } = this;
    let hole = heap.length;
    heap.push(number);
    for (; hole > 0 && heap[(hole - 1) >> 1] > number; hole = (hole - 1) >> 1) {
      heap[hole] = heap[(hole - 1) >> 1];
    }
    heap[hole] = number;
  }

  freeAll(): void {
    this.watermark = 0;
    this.heap.length = 0;
  }
}
