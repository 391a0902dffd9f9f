/** Physical memory, viewed at each access width. Little-endian, as every host Node runs on in practice. */
export class Memory {
  readonly bytes: Uint8Array;
  readonly halves: Uint16Array;
  readonly words: Int32Array;
  readonly pageShift: number;

  constructor(
    frames: number,
    readonly pageSize: number,
  ) {
    const buffer = new ArrayBuffer(frames * pageSize);
    this.bytes = new Uint8Array(buffer);
    this.halves = new Uint16Array(buffer);
    this.words = new Int32Array(buffer);
    this.pageShift = Math.log2(pageSize);
  }

  frame(frame: number): Uint8Array {
    return this.bytes.subarray(frame * this.pageSize, (frame + 1) * this.pageSize);
  }
}
