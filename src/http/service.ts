import type { FastifyReply } from 'fastify';
import { HuffdError, invalid, messageOf, type SizeLimit } from '../codec/errors.js';
import { ownKernel } from '../codec/kernel.js';
import { SERVICE_POLICY } from '../engine/scheduling.js';
import { SpoolSpace } from '../engine/spool.js';
import { WindowBudget } from '../engine/windows.js';
import { WorkerPool } from '../engine/workers/pool.js';
import { type Tokens, tokensFrom } from './security/auth.js';
import type { Secret } from './security/secret.js';
import { type Credentials, credentialsFrom } from './security/tls.js';
import { SETTINGS, type Settings } from './settings.js';
import { FormMemory } from './transfer/form-memory.js';
import { BUILT_APP, type Host } from './transfer/hosts.js';
import { IdleWatch } from './transfer/idle-watch.js';
import { type Context, Transfer } from './transfer/transfer.js';
import { DecoderTurns } from './transfer/turns.js';

const MIN_DECODERS: number = 16;

/** A draining service still takes transfers but is no longer ready. A stopping one takes none. */
export type Phase = 'serving' | 'draining' | 'stopping';

/** What all requests share: the settings, the workers, the spool and the transfers in flight. */
export class Service implements Context {
  readonly settings: Settings;
  readonly host: Host;
  readonly limit: SizeLimit;
  readonly tokens: Tokens | undefined;
  readonly credentials: Secret<Credentials> | undefined;
  readonly pool: WorkerPool;
  readonly spools: SpoolSpace;
  readonly windows: WindowBudget;
  readonly forms: FormMemory = new FormMemory();
  readonly turns: DecoderTurns;
  readonly #idleWatch: IdleWatch;
  phase: Phase = 'serving';

  constructor(settings: Settings, host: Host = BUILT_APP) {
    this.settings = settings;
    this.host = host;
    this.limit = { bytes: settings.maxSize, setting: SETTINGS.maxSize.variable };
    this.tokens = tokensFrom(settings);
    this.credentials = credentialsFrom(settings);
    this.#idleWatch = new IdleWatch(settings.idleTimeout);
    this.pool = new WorkerPool(settings.workers, SERVICE_POLICY);
    this.spools = new SpoolSpace(settings.spoolDir, {
      bytes: settings.spoolMaxSize,
      setting: SETTINGS.spoolMaxSize.variable,
    });
    this.turns = new DecoderTurns(Math.max(MIN_DECODERS, settings.maxRequests / 2));
    this.windows = new WindowBudget(settings.windowMemory, SETTINGS.windowMemory.variable);
  }

  get transfers(): number {
    return this.#idleWatch.size;
  }

  /** A service that could code nothing must not report that it is ready. */
  loadKernel(): void {
    try {
      ownKernel();
      void this.pool.callingThread;
    } catch (error) {
      throw invalid(
        `The WebAssembly kernel cannot be loaded (${messageOf(error)}). Node reserves 10 GiB of addresses for each ` +
          'copy of it, so lift any limit on those (ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler.',
      );
    }
  }

  /** Finds out at the start, rather than on the first large request. */
  async checkSpoolFolder(): Promise<void> {
    try {
      await (await this.spools.openFile()).close();
    } catch (error) {
      throw invalid(
        `The spool folder ${this.settings.spoolDir} is not writable (${messageOf(error)}). ` +
          `Set ${SETTINGS.spoolDir.variable} to a folder that this user can write to.`,
      );
    }
  }

  /** Counts the request as a transfer until its response has closed, or refuses it. */
  admit(reply: FastifyReply): Transfer {
    const { maxRequests } = this.settings;
    if (this.phase === 'stopping') throw new HuffdError('busy', 'This instance is shutting down. Try again.');
    if (this.transfers >= maxRequests) {
      throw new HuffdError(
        'busy',
        `The limit of ${maxRequests} transfers is reached. Try again shortly, or raise ${SETTINGS.maxRequests.variable}.`,
      );
    }
    const transfer = new Transfer(this, reply);
    this.#idleWatch.add(transfer);
    return transfer;
  }
}
