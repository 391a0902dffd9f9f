/** Totals for the whole machine. docs/design.md gives the exact rule behind each. */
export interface Counters {
  /** Fetches, loads, stores, and one per page of each kernel copy. */
  references: number;
  tlbFaults: number;
  tlbDataFaults: number;
  pageFaults: number;
  dataFaults: number;
  /** Page faults plus LOCKCODE loads. */
  pageIns: number;
  /** Evictions, clean or dirty. */
  pageOuts: number;
  dataPageOuts: number;
  /** Evictions that write to swap. */
  dirtyPageOuts: number;
  /** Page-ins that read from swap. */
  dirtyPageIns: number;
  /** Simulated time spent on TLB refills and paging. */
  pagingTicks: number;
}

export type CounterName = keyof Counters;

export function zeroCounters(): Counters {
  return {
    references: 0,
    tlbFaults: 0,
    tlbDataFaults: 0,
    pageFaults: 0,
    dataFaults: 0,
    pageIns: 0,
    pageOuts: 0,
    dataPageOuts: 0,
    dirtyPageOuts: 0,
    dirtyPageIns: 0,
    pagingTicks: 0,
  };
}

export const COUNTER_NAMES = Object.keys(zeroCounters()) as readonly CounterName[];

export const TICKS = {
  kernelEntry: 10,
  consoleCharacter: 100,
  /** A page of the executable: half a turn of the disk and one transfer, with no seek. */
  executableRead: 8500,
} as const;
