import type { ProcessEvent } from '../../kernel/vm/events.js';
import type { Kind } from '../../machine/access.js';
import { InputError } from '../../support/errors.js';
import { counted } from '../../support/text.js';
import type { Intake, Numbers } from '../formats/format.js';
import type { TraceBuilder } from './builder.js';
import type { Line } from './line.js';

export interface IntakeOptions {
  readonly numbers?: Numbers;
  readonly split: boolean;
}

/** Turns what the readers find into references to pages. */
export class BuildingIntake implements Intake {
  private readonly shift: number;
  private readonly remarks = new Map<string, number>();
  private readonly pids = new Set<number>();
  private pid = -1;
  /** Addresses whose notation nothing settled, and how many of them could only be hexadecimal. */
  private unsettled = 0;
  private hexadecimal = 0;

  constructor(
    private readonly builder: TraceBuilder,
    private readonly options: IntakeOptions,
  ) {
    this.shift = Math.log2(builder.pageSize);
  }

  get numbers(): Numbers | undefined {
    return this.options.numbers;
  }

  access(line: Line, kind: Kind, size: number, numbers = this.numbers, pid = 1): boolean {
    const { high, low } = line;
    const endLow = (low + size - 1) | 0;
    const endHigh = endLow >>> 0 < low >>> 0 ? (high + 1) | 0 : high;
    if (endHigh === 0 && high === -1) return false;
    if (pid !== this.pid) this.run(pid);
    if (numbers === undefined) {
      this.unsettled++;
      if (line.isHex) this.hexadecimal++;
    }
    const { builder, shift } = this;
    if (numbers === 'pages') {
      builder.reference(high, low, kind);
      return true;
    }
    let pageHigh = high >>> shift;
    let pageLow = (low >>> shift) | (high << -shift);
    const lastLow = this.options.split ? (endLow >>> shift) | (endHigh << -shift) : pageLow;
    builder.reference(pageHigh, pageLow, kind);
    while (pageLow !== lastLow) {
      pageLow = (pageLow + 1) | 0;
      if (pageLow === 0) pageHigh++;
      builder.reference(pageHigh, pageLow, kind);
    }
    return true;
  }

  page(line: Line, kind: Kind): void {
    this.builder.reference(line.high, line.low, kind);
  }

  event(event: ProcessEvent): void {
    this.builder.event(event);
  }

  setPageSize(size: number): void {
    if (this.builder.hasBegun) throw new InputError('page-size must come before the first exec');
    this.builder.pageSize = size;
  }

  setDependence(reason: string): void {
    this.builder.dependence = reason;
  }

  remark(what: string): void {
    this.remarks.set(what, (this.remarks.get(what) ?? 0) + 1);
  }

  /** The remarks as sentences. Throws if the addresses never showed what notation they are in. */
  conclude(): string[] {
    // A letter or two in a long list of digits is as likely a typing slip as it is hexadecimal.
    const isProven = this.hexadecimal > 2 || 100 * this.hexadecimal >= this.unsettled;
    if (!isProven) {
      throw new InputError(
        `ambiguous: with no 0x and hardly any hex letters, the numbers could be hex addresses, decimal addresses or page numbers; say which with --numbers hex, decimal or pages ("numbers:" in an experiment file)`,
      );
    }
    return Array.from(this.remarks, ([what, count]) => `${counted(count, 'line')}: ${what}`);
  }

  private run(pid: number): void {
    if (!this.pids.has(pid)) this.event({ type: 'exec', pid, code: [], readonly: [], data: [] });
    this.pids.add(pid);
    this.event({ type: 'switch', pid });
    this.pid = pid;
  }
}
