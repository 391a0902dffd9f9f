import { type ConfigOptions, setupFrom } from '../../host/options.js';
import { futureUser } from '../../host/policies.js';
import type { Config } from '../../kernel/config.js';
import type { Setup } from '../../kernel/vm/pager.js';
import type { Trace } from '../ntrace/trace.js';
import { type ImportOptions, withTrace } from '../open.js';
import { type Future, futureOf } from './future.js';
import { type Outcome, replayAll } from './replay.js';
import { streamed } from './sources.js';

export type ReplayResult = Outcome & {
  readonly config: Config;
  /** What to know before trusting the counters. */
  readonly warnings: readonly string[];
};

/** The trace's notes, and the ways in which it does not suit a configuration. */
export function caveats({ trailer }: Trace, { lockcode }: Pick<Config, 'lockcode'>): string[] {
  const warnings = [...trailer.notes];
  if (trailer.dependence) {
    warnings.push(
      `the trace is configuration-dependent (${trailer.dependence}), so a live run under another configuration may differ`,
    );
  }
  if (lockcode !== false && !trailer.hasCode) {
    warnings.push('the trace has no fetches and so no code pages: LOCKCODE can have no effect');
  }
  return warnings;
}

/** The future of `trace` if one of `setups` needs it. */
export function futureFor(trace: Trace, setups: readonly Setup[]): Future | undefined {
  return setups.some(futureUser) ? futureOf(streamed(trace)) : undefined;
}

export type ReplayOptions = ConfigOptions & ImportOptions;

/** Replays a trace in any format. The page size, swap and seed default to the trace's own. */
export async function replay(path: string, options: ReplayOptions = {}): Promise<ReplayResult> {
  // A slip in the options should not wait to be found until a long import is over.
  await setupFrom(options);
  return withTrace(path, options, async (trace) => {
    const setup = await setupFrom(options, trace.header);
    const parts = { future: futureFor(trace, [setup]), checkInvariants: options.checkInvariants };
    const [outcome] = replayAll(streamed(trace), [setup], parts);
    return { ...outcome, config: setup.config, warnings: caveats(trace, setup.config) };
  });
}
