import type { FastifyRequest } from 'fastify';
import { invalid, type SizeLimit } from '../../codec/errors.js';
import { oneOf, type Plan } from '../../codec/options.js';
import type { Direction } from '../../codec/sizes.js';
import { makePlan } from '../../engine/formats/all.js';

export const PARAMETERS: Record<Direction | 'inspect', readonly string[]> = {
  compress: ['format', 'level', 'filename', 'stream'],
  decompress: ['format', 'filename', 'stream'],
  inspect: ['filename'],
};

export interface CodecQuery {
  plan: Plan;
  filename: string | undefined;
  isStreamed: boolean;
}

export function readParameters(request: FastifyRequest, known: readonly string[]): Record<string, string | undefined> {
  const query = request.query as Record<string, unknown>;
  for (const [name, value] of Object.entries(query)) {
    if (!known.includes(name)) {
      throw invalid(`${JSON.stringify(name)} is not a parameter of this route. Use: ${known.join(', ')}.`);
    }
    if (typeof value !== 'string') throw invalid(`The parameter ${name} is given more than once.`);
  }
  return query as Record<string, string>;
}

export function readCodecQuery(request: FastifyRequest, direction: Direction, limit: SizeLimit): CodecQuery {
  const query = readParameters(request, PARAMETERS[direction]);
  const plan = makePlan(direction, query, limit);
  const isStreamed = oneOf('value for stream', query.stream, ['true', 'false']) === 'true';

  if (isStreamed && plan.direction === 'compress' && !plan.format.isOnePass) {
    throw invalid(`Writing ${plan.format.name} takes two passes. Use stream=false, or the format huff or gzip.`);
  }
  if (isStreamed && request.raw.httpVersion === '1.0') {
    throw invalid('stream=true needs HTTP/1.1, because over HTTP/1.0 a broken answer looks like a whole one.');
  }
  const lastSegment = (request.params as Record<string, string | undefined>)['*'];
  return { plan, filename: query.filename || lastSegment, isStreamed };
}
