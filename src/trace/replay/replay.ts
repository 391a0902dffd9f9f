import type { Counters } from '../../kernel/counters.js';
import { Infeasible, type Pager, type Setup } from '../../kernel/vm/pager.js';
import { type Watch, watchedPager } from '../../kernel/vm/watched-pager.js';
import { InvariantError, PolicyError } from '../../support/errors.js';
import type { Chunk } from './chunks.js';
import { feed } from './feed.js';
import type { Pass } from './sources.js';

/** Counters, or why there are none. */
export type Outcome =
  | { readonly status: 'ok'; readonly counters: Counters }
  | { readonly status: 'infeasible' | 'unavailable' | 'failed'; readonly reason: string };

/** What a configuration's own failure means for it. Anything else that was thrown is thrown on. */
export function outcomeOf(thrown: unknown): Outcome {
  if (thrown instanceof Infeasible) return { status: 'infeasible', reason: thrown.message };
  if (thrown instanceof PolicyError || thrown instanceof InvariantError) {
    return { status: 'failed', reason: thrown.message };
  }
  throw thrown;
}

export interface ReplayParts extends Watch {
  /** Needed if a policy needs the future; see `futureOf`. */
  readonly future?: Uint32Array;
}

/** One configuration's way through a trace. Once it has failed it ignores the rest. */
export class Replay {
  private watched: ReturnType<typeof watchedPager> | undefined;
  private failure: Outcome | undefined;

  constructor(setup: Setup, { pages }: Pass, parts: ReplayParts) {
    this.attempt(() => {
      this.watched = watchedPager(setup, { pages, future: parts.future }, parts);
    });
  }

  /** Undefined if the policy could not even be created. */
  get pager(): Pager | undefined {
    return this.watched?.pager;
  }

  feed(chunk: Chunk): void {
    this.attempt(() => feed(this.pager as Pager, chunk));
  }

  finish(): Outcome {
    this.attempt(() => this.watched?.finish());
    return this.failure ?? { status: 'ok', counters: (this.pager as Pager).counters() };
  }

  private attempt(action: () => void): void {
    try {
      if (!this.failure) action();
    } catch (thrown) {
      this.failure = outcomeOf(thrown);
    }
  }
}

/** Replays several configurations side by side, in one pass. */
export function replayAll(
  pass: Pass,
  setups: readonly Setup[],
  parts: ReplayParts = {},
): Outcome[] {
  const replays = setups.map((setup) => new Replay(setup, pass, parts));
  pass.eachChunk((chunk) => {
    for (const replay of replays) replay.feed(chunk);
  });
  return replays.map((replay) => replay.finish());
}
