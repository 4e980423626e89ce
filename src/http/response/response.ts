// How the codec's output becomes a response.
//
// A spooled response waits until the upload has ended. It then has exact headers and a true status, and a client that
// reads nothing until it has sent everything cannot deadlock. A streamed one sends its status with the first byte and
// its totals as trailers, so a later error breaks the connection.

import { PassThrough } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import { Collector } from '../../codec/bytes/collector.js';
import { copyOf } from '../../codec/bytes/memory.js';
import { invalid } from '../../codec/errors.js';
import type { Plan } from '../../codec/options.js';
import { inputAndOutput } from '../../codec/sizes.js';
import { pace } from '../../engine/scheduling.js';
import { after, type Sink } from '../../engine/sink.js';
import type { Settings } from '../settings.js';
import { ResponseDigest } from '../transfer/digests.js';
import { HOOKED_BUFFER_SIZE } from '../transfer/hosts.js';
import type { Run } from '../transfer/outcome.js';
import type { Stage, Transfer } from '../transfer/transfer.js';
import { type Headers, openingHeaders, totalsOf } from './result-headers.js';
import { ResultSpool } from './result-spool.js';
import { writeToSocket } from './socket-writer.js';

const PROXY_HEADER: RegExp = /^(via|forwarded|x-forwarded-.*)$/;

export interface Delivery {
  isSpooled: boolean;
  /** A client that asked for a stream looks for the totals behind the body, even if that was spooled. */
  hasTrailers: boolean;
}

/** Common proxies drop the rest of an upload once its response starts, and pass a broken response on as a whole one. */
export function chooseDelivery({ raw }: FastifyRequest, wantsStream: boolean, { proxyStreams }: Settings): Delivery {
  const isSpooled = !wantsStream || (!proxyStreams && Object.keys(raw.headers).some((name) => PROXY_HEADER.test(name)));
  const hasTrailers = wantsStream && raw.httpVersion !== '1.0';
  if (isSpooled || hasTrailers) return { isSpooled, hasTrailers };
  throw invalid('stream=true needs HTTP/1.1, because over HTTP/1.0 a broken response looks like a whole one.');
}

/** Hooks may keep what they are given, so they get a copy. */
function sendBufferThroughHooks({ reply }: Transfer, headers: Headers, size: number): Sink {
  const body = new Collector(size);
  return (bytes, isLast) => {
    body.add(bytes);
    if (isLast) reply.headers(headers).send(body.finish());
  };
}

/** The same for a body that is too large to copy whole. */
function sendStreamThroughHooks(transfer: Transfer, headers: Headers): Sink {
  const body = new PassThrough().on('error', () => {});
  transfer.onEnd((reason) => body.writableEnded || body.destroy(reason));
  transfer.reply.headers(headers).send(body);
  return (bytes, isLast) => {
    if (isLast) return void body.end(copyOf(bytes));
    return transfer.unlessEnded(new Promise((resolve) => body.write(copyOf(bytes), () => resolve())));
  };
}

/** What a request asks of its result. */
interface Wish {
  plan: Plan;
  delivery: Delivery;
  /** The upload's name. */
  name: string | undefined;
}

/** The end of a route's pipeline: codec → digest → spool → socket. Its headers describe the codec's run. */
export class ResultResponse<Codec extends Run> {
  readonly run: Codec;
  /** The stage before the codec, at which a spooled response keeps an upload that it may decode again. */
  readonly keepUpload: Stage | undefined;
  readonly #transfer: Transfer;
  readonly #wish: Wish;
  readonly #digest: ResponseDigest | undefined;
  #body: Sink | undefined;

  constructor(transfer: Transfer, wish: Wish, startRun: (next: Sink) => Codec) {
    const { plan, delivery } = wish;
    this.#transfer = transfer;
    this.#wish = wish;
    this.#digest = ResponseDigest.wantedBy(transfer.request);
    const spool = delivery.isSpooled ? new ResultSpool(plan, transfer, () => this.run) : undefined;
    this.keepUpload = plan.direction === 'decompress' ? spool?.keepUpload : undefined;
    this.run = startRun(transfer.pipeline([this.#digest?.stage, spool?.keepResult], this.#send));
    transfer.outcome.run = this.run;
  }

  /** A pipelined response writes nothing before its turn, because what Node has queued cannot be taken back. */
  readonly #send: Sink = (bytes, isLast) => {
    return after(this.#transfer.awaitTurn() ?? pace(bytes.length), () => {
      this.#body ??= this.#start();
      return this.#body(bytes, isLast);
    });
  };

  #start(): Sink {
    const transfer = this.#transfer;
    const { reply, service, endReason } = transfer;
    if (endReason) throw endReason;
    const [run, { plan, delivery, name }] = [this.run, this.#wish];
    const { isSpooled, hasTrailers } = delivery;
    const totals = (): Headers => ({ ...totalsOf(run), ...this.#digest?.header() });
    const headers = openingHeaders(plan, run, name);
    // Trailers that are headers too are not announced, because Caddy would double their values.
    Object.assign(headers, isSpooled ? totals() : { trailer: Object.keys(totals()).join(', ') });
    if (!hasTrailers) {
      const [, size] = inputAndOutput(run.sizes, plan.direction);
      headers['content-length'] = String(size);
      const sendThroughHooks = size < HOOKED_BUFFER_SIZE ? sendBufferThroughHooks : sendStreamThroughHooks;
      if (size < service.host.hookedSize) return sendThroughHooks(transfer, headers, size);
    }
    reply.hijack().raw.writeHead(200, Object.assign(headers, reply.getHeaders()) as Headers);
    return (bytes, isLast) => {
      if (isLast && hasTrailers) reply.raw.addTrailers(totals());
      return writeToSocket(transfer, bytes, isLast);
    };
  }
}
