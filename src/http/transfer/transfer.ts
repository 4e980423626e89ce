import type { Socket } from 'node:net';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type HuffdError, invalid, type SizeLimit, VERIFY_FAILURE } from '../../codec/errors.js';
import { type Resources, Scope } from '../../engine/scope.js';
import type { Sink } from '../../engine/sink.js';
import { socketAssigned } from '../../node/http.js';
import type { Settings } from '../settings.js';
import { whenClosed } from './closing.js';
import type { FormMemory } from './form-memory.js';
import type { Host } from './hosts.js';
import { noteFailure, type Outcome, outcomeOf } from './outcome.js';
import type { DecoderTurns } from './turns.js';

/** Made once: it ends most transfers that have nothing left to stop, and nobody receives it. */
export const CONNECTION_CLOSED: HuffdError = invalid('The connection closed before the transfer was complete.');

/** What a transfer needs of its service. */
export interface Context extends Resources {
  settings: Settings;
  host: Host;
  limit: SizeLimit;
  forms: FormMemory;
  turns: DecoderTurns;
  /** How many are in flight. */
  transfers: number;
}

/** A step on the way from the request's socket to the response's. */
export type Stage = (next: Sink, transfer: Transfer) => Sink;

/** The scope of one request on a data route. It ends when the request is sent, fails, stalls or is dropped. */
export class Transfer extends Scope {
  readonly service: Context;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
  readonly socket: Socket;
  readonly outcome: Outcome;

  constructor(service: Context, reply: FastifyReply) {
    super(service);
    this.service = service;
    this.request = reply.request;
    this.reply = reply;
    this.socket = reply.request.raw.socket;
    this.outcome = outcomeOf(reply.request);
    this.outcome.activity = this.activity;
    whenClosed(reply, () => this.end(CONNECTION_CLOSED));
    this.onEnd((reason) => {
      const { verifyFailures } = this.activity;
      if (verifyFailures > 0) this.request.log.warn({ verifyFailures }, VERIFY_FAILURE);
      // A failure in mid-response reaches no error handler, but belongs in the log all the same.
      if (reason !== CONNECTION_CLOSED) noteFailure(reason, this.request);
      if (reply.raw.headersSent && !reply.raw.writableEnded) this.breakOff(reason);
    });
  }

  /** Whether its response waits behind that of an earlier, pipelined request. */
  get isQueued(): boolean {
    return !this.reply.raw.socket && !this.reply.raw.writableEnded;
  }

  override awaitTurn(): Promise<void> | undefined {
    return this.isQueued ? this.unlessEnded(socketAssigned(this.reply.raw)) : undefined;
  }

  /** The sink that passes bytes through the stages, in order, to `last`. Entries that are no stage are skipped. */
  pipeline(stages: readonly (Stage | false | undefined)[], last: Sink): Sink {
    return stages.reduceRight<Sink>((next, stage) => (stage ? stage(next, this) : next), last);
  }

  /** Without an error, HTTP/2 would end the stream as if the response were whole. */
  breakOff(reason: Error): void {
    if (this.request.raw.httpVersionMajor > 1) this.reply.raw.destroy(reason);
    else if (this.isQueued) this.socket.destroy();
    else this.reply.raw.destroy();
  }
}
