/** A set of slots that finds the next member in logarithmic time: a bitmap, with a bitmap over it. */
export class SlotSet {
  private readonly bits: Int32Array;
  /** Which words of `bits` are not zero. */
  private readonly summary: SlotSet | undefined;

  constructor(count: number) {
    this.bits = new Int32Array((count >> 5) + 1);
    this.summary = count < 32 ? undefined : new SlotSet(this.bits.length);
  }

  set(slot: number, member: boolean): void {
    const before = this.bits[slot >> 5];
    const after = member ? before | (1 << slot) : before & ~(1 << slot);
    this.bits[slot >> 5] = after;
    if ((before === 0) !== (after === 0)) this.summary?.set(slot >> 5, member);
  }

  /** The first member at or after `slot`, going round to 0 if need be; -1 if the set is empty. */
  from(slot: number): number {
    let word = slot >> 5;
    let rest = this.bits[word] & (-1 << slot);
    if (rest === 0) {
      word = this.summary ? this.summary.from(word + 1) : 0;
      if (word < 0 || this.bits[word] === 0) return -1;
      rest = this.bits[word];
    }
    return (word << 5) | (31 - Math.clz32(rest & -rest));
  }
}
