#!/usr/bin/env node
import { InputError, InvariantError, PolicyError } from '../support/errors.js';
import { complain } from './output.js';
import { parseCommandLine } from './parse.js';

try {
  const parsed = parseCommandLine(process.argv.slice(2));
  if (parsed) process.exitCode = await parsed.command.run(parsed.args);
} catch (thrown) {
  const isFinding = thrown instanceof PolicyError || thrown instanceof InvariantError;
  // Anything else is a bug of ours, and its stack trace is what a report of it needs.
  if (!isFinding && !(thrown instanceof InputError)) throw thrown;
  complain(thrown.message);
  process.exitCode = isFinding ? 1 : 2;
}
