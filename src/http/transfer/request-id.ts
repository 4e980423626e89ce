import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyRequest } from 'fastify';

/** Takes UUIDs, trace ids and Base64, and nothing that could pass for markup or break a log line. */
const SANE_ID: RegExp = /^[\w.:+/=@-]{1,128}$/;

export function callersRequestId({ headers }: IncomingMessage): string | undefined {
  const id = headers['x-request-id'];
  return typeof id === 'string' && SANE_ID.test(id) ? id : undefined;
}

export function newRequestId(): string {
  return randomUUID();
}

/** Mounted in another app, `request.id` is of that app's making. */
export function requestIdOf(request: FastifyRequest): string {
  return callersRequestId(request.raw) ?? request.id;
}
