import type { Counters } from '../../kernel/counters.js';
import type { PagerEvent } from '../../kernel/vm/events.js';
import { Infeasible, type Pager, type PagerParts, type Setup } from '../../kernel/vm/pager.js';
import { watchedPager } from '../../kernel/vm/watched-pager.js';
import { InvariantError, PolicyError } from '../../support/errors.js';
import type { Chunk } from './chunks.js';
import { feed } from './feed.js';
import { type Future, Lookahead } from './future.js';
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

/** One configuration's way through a trace. Once it has failed it ignores the rest. */
class Replay {
  private watched: ReturnType<typeof watchedPager> | undefined;
  private failure: Outcome | undefined;

  constructor(setup: Setup, parts: PagerParts, { checkInvariants, observer }: ReplayParts) {
    const watch = {
      checkInvariants,
      observer: observer && ((event: PagerEvent) => observer(event, this.pager)),
    };
    this.attempt(() => {
      this.watched = watchedPager(setup, parts, watch);
    });
  }

  feed(chunk: Chunk): void {
    this.attempt(() => feed(this.pager, chunk));
  }

  finish(): Outcome {
    this.attempt(() => this.watched?.finish());
    return this.failure ?? { status: 'ok', counters: this.pager.counters() };
  }

  /** There is one unless the policy could not be created, which is a failure. */
  private get pager(): Pager {
    return this.watched?.pager as Pager;
  }

  private attempt(action: () => void): void {
    try {
      if (!this.failure) action();
    } catch (thrown) {
      this.failure = outcomeOf(thrown);
    }
  }
}

export interface ReplayParts {
  /** Needed if a policy needs the future. */
  readonly future?: Future;
  readonly checkInvariants?: boolean;
  readonly observer?: (event: PagerEvent, pager: Pager) => void;
}

/** Replays several configurations side by side, in one pass. */
export function replayAll(
  pass: Pass,
  setups: readonly Setup[],
  parts: ReplayParts = {},
): Outcome[] {
  const foresight = parts.future && new Lookahead(parts.future);
  const replays = setups.map((setup) => new Replay(setup, { pages: pass.pages, foresight }, parts));
  pass.eachChunk((chunk) => {
    foresight?.enter(chunk);
    for (const replay of replays) replay.feed(chunk);
  });
  return replays.map((replay) => replay.finish());
}
