import { type Random, seededRandom } from '../support/random.js';
import type { Launch } from './config.js';

/** How long a process with no rival runs before the kernel looks up. It changes no result. */
const LONE_RUN = 2 ** 22;

/** Round robin on completed instructions. Simulated time never steers it. */
export class Scheduler<Task> {
  /** The running task, then the ready ones in turn. */
  private readonly queue: Task[] = [];
  /** Instructions left in the running task's slice; 0 before it has one. */
  private left = 0;
  private readonly random: Random | undefined;

  constructor(
    private readonly launch: Launch,
    seed: number,
  ) {
    this.random = launch.randomSlices ? seededRandom(seed, 'scheduler') : undefined;
  }

  get running(): Task | undefined {
    return this.queue[0];
  }

  add(task: Task): void {
    this.queue.push(task);
  }

  /** How many instructions the running task may complete before `charge` must be called. */
  allowance(): number {
    if (this.left === 0) this.left = this.sliceLength();
    return this.queue.length > 1 ? this.left : Math.max(this.left, LONE_RUN);
  }

  /** Counts completed instructions, and moves on to the next task if they end the slice. */
  charge(instructions: number): void {
    this.chargeBeforeTrap(instructions - 1);
    if (--this.left === 0) this.yield();
  }

  /** Counts completed instructions after which the task has begun another. */
  chargeBeforeTrap(instructions: number): void {
    this.left -= instructions;
    // A lone task has run through slices that would each have been given back to it.
    while (this.left <= 0) this.left += this.sliceLength();
  }

  yield(): void {
    this.queue.push(this.queue[0]);
    this.suspend();
  }

  /** Takes the running task off the queue. */
  suspend(): void {
    this.queue.shift();
    this.left = 0;
  }

  private sliceLength(): number {
    const { quantum } = this.launch;
    return this.random ? 1 + this.random(2 * quantum) : quantum;
  }
}
