import { Kind } from '../../machine/access.js';
import { Mmu } from '../../machine/mmu.js';
import type { Policy } from '../../policies/policy.js';
import { grown, vacant } from '../../support/arrays.js';
import { counted } from '../../support/text.js';
import type { Config } from '../config.js';
import { type Counters, TICKS, zeroCounters } from '../counters.js';
import type { Change, Demand, Observer, PageSource } from './events.js';
import { PageFlag, type PageFlags } from './page-catalog.js';
import { type Foresight, SlotTable } from './slot-table.js';
import { Swap } from './swap.js';

/** A recorded process or region does not fit this configuration. */
export class Infeasible extends Error {}

/** Moves the bytes of pages. Replay has none. */
export interface Mover {
  /** Gives a frame the page's first contents. */
  initialise(page: number, frame: number): void;
  swapIn(slot: number, frame: number): void;
  swapOut(slot: number, frame: number): void;
}

/** A configuration, with its policies loaded. */
export interface Setup {
  readonly config: Config;
  readonly policy: Policy;
  readonly tlbPolicy: Policy;
}

export interface PagerParts {
  readonly pages: PageFlags;
  readonly mover?: Mover;
  readonly foresight?: Foresight;
  /** With an observer, every reference comes through `reference`. */
  readonly observer?: Observer;
}

/** In `frameOf`: a page that has been loaded before, and is out now. A new page is -1. */
const PAGED_OUT = -2;

/** The TLB refill and page fault handlers, and the counters. Live runs and replay both drive it. */
export class Pager {
  readonly mmu: Mmu;
  readonly frames: SlotTable;
  readonly tlb: SlotTable | undefined;
  readonly swap: Swap;
  /** Per page, its frame, or a negative number. */
  frameOf = vacant(0);
  /** Per frame, its page or -1. */
  readonly pageIn: Int32Array;
  /** The code pages of all live processes. */
  codePages = 0;

  private readonly config: Config;
  private readonly pages: PageFlags;
  private readonly mover: Mover | undefined;
  private readonly observer: Observer | undefined;
  private readonly totals = zeroCounters();
  private kernelPageFaults = 0;
  /** Ticks spent waiting for the swap disk and for executables. */
  private waited = 0;

  constructor(
    { config, policy, tlbPolicy }: Setup,
    { pages, mover, foresight, observer }: PagerParts,
  ) {
    this.config = config;
    this.pages = pages;
    this.mover = mover;
    this.observer = observer;
    this.mmu = new Mmu(config.frames, config.tlb);
    this.swap = new Swap(config.swapPages);
    this.pageIn = vacant(config.frames);
    const backing = { mmu: this.mmu, pageIn: this.pageIn, seed: config.seed, foresight, observer };
    const everyFrame = this.pageIn.map((_, frame) => frame);
    this.frames = new SlotTable('frames', everyFrame, backing, policy);
    this.tlb =
      config.tlb > 0 ? new SlotTable('tlb', this.mmu.frameAt, backing, tlbPolicy) : undefined;
    this.mmu.trapAll = Boolean(observer || this.frames.replacer.hit || this.tlb?.replacer.hit);
  }

  counters(): Counters {
    const { totals } = this;
    // A TLB fault that goes on to a page fault is one entry; a kernel copy is in the kernel already.
    const entries = this.tlb ? totals.tlbFaults : totals.pageFaults - this.kernelPageFaults;
    const pagingTicks = entries * TICKS.kernelEntry + this.waited;
    return { ...totals, references: this.mmu.now, pagingTicks };
  }

  /** Why `demand` cannot be admitted now, or undefined if it can. */
  refusal({ swapSlots, codePages }: Demand): string | undefined {
    const { capacity, reserved } = this.swap;
    if (reserved + swapSlots > capacity) {
      return `it needs ${counted(swapSlots, 'swap page')}, and ${capacity - reserved} of ${capacity} are free`;
    }
    const locked = this.codePages + codePages;
    if (this.config.lockcode !== false && locked >= this.config.frames) {
      return `LOCKCODE would lock ${counted(locked, 'code page')}, which takes at least ${locked + 1} frames`;
    }
    return undefined;
  }

  /** Throws Infeasible for what cannot be admitted; the live kernel asks `refusal` first. */
  apply(change: Change): void {
    this.observer?.({ type: 'changing', change });
    if (change.type === 'switch') {
      this.mmu.flush();
      this.tlb?.free.freeAll();
    } else if (change.type === 'admit') {
      this.admit(change.subject, { swapSlots: change.swapSlots, codePages: change.code.length });
      if (this.config.lockcode === true) for (const page of change.code) this.preload(page);
    } else if (change.type === 'unmap') {
      for (const page of change.pages) if (this.frameOf[page] >= 0) this.unmap(this.frameOf[page]);
    } else {
      for (const page of change.pages) this.release(page);
      this.swap.reserved -= change.swapSlots;
      this.codePages -= change.codePages;
    }
    this.observer?.({ type: 'changed', change });
  }

  /**
   * Makes one reference that the MMU did not serve, and returns its frame. `kind` is a `Kind` without
   * `Fetch`, and `key` is what the running process's references to the page look it up by.
   */
  reference(page: number, kind: Kind, key: number): number {
    const { mmu, tlb } = this;
    mmu.now++;
    if (page >= this.frameOf.length) this.makeRoomFor(page);
    let frame = this.frameOf[page];
    const isAbsent = frame < 0;
    const needsEntry = kind < Kind.KernelRead && (isAbsent || mmu.keyOf[frame] < 0);
    if (needsEntry && tlb) this.countTlbFault(page);
    if (isAbsent) frame = this.pageFault(page, kind);

    mmu.lastUse[frame] = mmu.now;
    if (kind & Kind.Write) mmu.markDirty(frame);
    if (isAbsent) this.frames.fill(frame, this.locks(page));
    if (needsEntry && tlb) this.refill(tlb, page, frame, key);
    else if (needsEntry) mmu.map(-1, key, frame);
    if (mmu.trapAll) this.announce(page, frame, kind, isAbsent, needsEntry);
    return frame;
  }

  private announce(
    page: number,
    frame: number,
    kind: Kind,
    loaded: boolean,
    mapped: boolean,
  ): void {
    const isWrite = (kind & Kind.Write) !== 0;
    const slot = this.mmu.slotFor(frame);
    if (!loaded) this.frames.replacer.hit?.(frame, isWrite);
    if (!mapped && slot >= 0) this.tlb?.replacer.hit?.(slot, isWrite);
    this.observer?.({ type: 'reference', page, frame, kind });
  }

  private makeRoomFor(page: number): void {
    this.frameOf = grown(this.frameOf, page + 1);
    this.swap.reservePages(this.frameOf.length);
  }

  private isData(page: number): boolean {
    return (this.pages.flags[page] & PageFlag.Code) === 0;
  }

  private locks(page: number): boolean {
    return this.config.lockcode !== false && !this.isData(page);
  }

  private countTlbFault(page: number): void {
    this.totals.tlbFaults++;
    if (this.isData(page)) this.totals.tlbDataFaults++;
    this.observer?.({ type: 'tlb-fault', page });
  }

  private refill(tlb: SlotTable, page: number, frame: number, key: number): void {
    const { mmu } = this;
    let slot = tlb.free.take();
    let replaced = -1;
    if (slot < 0) {
      slot = tlb.replacer.victim(page);
      replaced = this.pageIn[mmu.frameAt[slot]];
      mmu.unmap(mmu.frameAt[slot]);
    }
    mmu.map(slot, key, frame);
    this.observer?.({ type: 'tlb-fill', page, slot, replaced });
    tlb.fill(slot, false);
  }

  private pageFault(page: number, kind: Kind): number {
    this.totals.pageFaults++;
    if (this.isData(page)) this.totals.dataFaults++;
    if (kind >= Kind.KernelRead) this.kernelPageFaults++;
    this.observer?.({ type: 'page-fault', page });
    return this.load(page);
  }

  private preload(page: number): void {
    this.makeRoomFor(page);
    const frame = this.load(page);
    this.mmu.lastUse[frame] = 0;
    this.frames.fill(frame, true);
  }

  /** Brings a page into the lowest free frame, or else the policy's victim. */
  private load(page: number): number {
    const flags = this.pages.flags[page];
    if (flags & PageFlag.ReservesLate && this.frameOf[page] !== PAGED_OUT) {
      this.admit('a page of a sparse address space', { swapSlots: 1, codePages: 0 });
    }
    let frame = this.frames.free.take();
    if (frame < 0) {
      frame = this.frames.replacer.victim(page);
      this.evict(frame);
    }
    const swapSlot = this.swap.slotOf[page];
    let source: PageSource = flags & PageFlag.FromFile ? 'executable' : 'zeros';
    if (swapSlot >= 0) {
      source = 'swap';
      this.totals.dirtyPageIns++;
      this.waitForDisk(swapSlot);
      this.mover?.swapIn(swapSlot, frame);
    } else {
      if (flags & PageFlag.FromFile) this.waited += TICKS.executableRead;
      this.mover?.initialise(page, frame);
    }
    this.totals.pageIns++;
    this.frameOf[page] = frame;
    this.pageIn[frame] = page;
    this.mmu.dirty[frame] = 0;
    this.observer?.({ type: 'load', page, frame, source, swapSlot });
    return frame;
  }

  private evict(frame: number): void {
    const page = this.pageIn[frame];
    this.totals.pageOuts++;
    if (this.isData(page)) this.totals.dataPageOuts++;
    let swapSlot = -1;
    if (this.mmu.dirty[frame] !== 0) {
      swapSlot = this.swap.slotFor(page);
      this.totals.dirtyPageOuts++;
      this.waitForDisk(swapSlot);
      this.mover?.swapOut(swapSlot, frame);
    }
    this.unmap(frame);
    this.frameOf[page] = PAGED_OUT;
    this.observer?.({ type: 'evict', page, frame, swapSlot });
  }

  /** The disk turns by a clock that replay also has: a tick per reference, and the waits so far. */
  private waitForDisk(slot: number): void {
    this.waited += this.swap.disk.latency(slot, this.mmu.now + this.waited);
  }

  private unmap(frame: number): void {
    const slot = this.mmu.unmap(frame);
    if (slot >= 0) this.tlb?.free.give(slot);
  }

  private admit(subject: string, demand: Demand): void {
    const reason = this.refusal(demand);
    if (reason) throw new Infeasible(`${subject} does not fit: ${reason}`);
    this.swap.reserved += demand.swapSlots;
    this.codePages += demand.codePages;
  }

  /** Frees a page's frame and swap slot. This is no page-out. */
  private release(page: number): void {
    const frame = page < this.frameOf.length ? this.frameOf[page] : -1;
    if (frame === -1) return;
    if (this.pages.flags[page] & PageFlag.ReservesLate) this.swap.reserved--;
    this.swap.release(page);
    this.frameOf[page] = -1;
    if (frame === PAGED_OUT) return;
    this.unmap(frame);
    this.pageIn[frame] = -1;
    this.frames.free.give(frame);
  }
}
