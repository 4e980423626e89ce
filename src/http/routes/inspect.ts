import type { FastifyReply, FastifyRequest } from 'fastify';
import { Inspection } from '../../analysis/inspect.js';
import { AnswerDigest } from '../digests.js';
import { outcomeOf } from '../operations/outcome.js';
import type { Service } from '../service.js';
import { ReadAhead } from '../upload/read-ahead.js';
import { Upload } from '../upload/upload.js';
import { PARAMETERS, readParameters } from './query.js';

export async function handleInspect(service: Service, request: FastifyRequest, reply: FastifyReply): Promise<string> {
  readParameters(request, PARAMETERS.inspect);
  const upload = new Upload(request, 'compress', service);
  const transfer = service.admit(reply);
  const inspection = transfer.attach(new Inspection(service.limit, service));

  const report = await transfer.run(() => upload.sendTo(() => new ReadAhead(inspection, service, transfer), transfer));
  outcomeOf(request).run = { sizes: { originalSize: report.size, compressedSize: report.compressedSize } };
  const json = JSON.stringify(report);
  const digest = AnswerDigest.wantedBy((name) => request.raw.headers[name]);
  reply.type('application/json; charset=utf-8').headers(digest?.update(json).finish() ?? {});
  return json;
}
