import { setMaxListeners } from 'node:events';
import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Dies of a signal at once, whatever the work is waiting for, so that a shell loop stops too. The
 * listeners of the returned signal run first, and must clear up without waiting.
 */
export function dieOnSignals(): AbortSignal {
  const controller = new AbortController();
  // Each file that is being written listens.
  setMaxListeners(0, controller.signal);
  for (const name of SIGNALS) {
    process.once(name, () => {
      controller.abort(name);
      process.kill(process.pid, name);
      // Process 1, as in a container, outlives a signal that it does not handle.
      process.exit(128 + constants.signals[name]);
    });
  }
  return controller.signal;
}
