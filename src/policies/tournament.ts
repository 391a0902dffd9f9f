/** Up to this many slots, looking at each of them is quicker than keeping them in order. */
export const FEW = 32;

/** Keeps track of which slot has the least key; of equals, the lowest slot. Keys start infinite. */
export class Tournament {
  readonly keys: Float64Array;
  /** A complete binary tree of winners, root at 1, the slots as its leaves. */
  private readonly tree: Int32Array;
  private readonly leaves: number;

  constructor(count: number) {
    this.leaves = 2 ** Math.ceil(Math.log2(count));
    this.keys = new Float64Array(this.leaves).fill(Infinity);
    this.tree = new Int32Array(2 * this.leaves);
    for (let node = this.tree.length - 1; node > 0; node--) {
      this.tree[node] = node >= this.leaves ? node - this.leaves : this.tree[2 * node];
    }
  }

  get winner(): number {
    return this.tree[1];
  }

  set(slot: number, key: number): void {
    const { keys, tree } = this;
    keys[slot] = key;
    for (let node = (this.leaves + slot) >> 1; node > 0; node >>= 1) {
      const left = tree[2 * node];
      const right = tree[2 * node + 1];
      const winner = left + (right - left) * +(keys[right] < keys[left]);
      if (winner === tree[node] && winner !== slot) return;
      tree[node] = winner;
    }
  }
}
