import type { FastifyReply } from 'fastify';
import { Inspection } from '../../analysis/inspect.js';
import { makePlan } from '../../codec/formats/all.js';
import type { CompressPlan } from '../../codec/options.js';
import { Transcoder } from '../../engine/transcoder.js';
import { inputHeaders } from '../response/result-headers.js';
import type { Service } from '../service.js';
import { ResponseDigest } from '../transfer/digests.js';
import { readAhead } from '../upload/read-ahead.js';
import { Upload } from '../upload/upload.js';
import { PARAMETERS, readParameters } from './query.js';

export async function handleInspect(service: Service, reply: FastifyReply): Promise<string> {
  const { request } = reply;
  const { from } = readParameters(request, PARAMETERS.inspect);
  const plan = makePlan('compress', { from }, service.limit) as CompressPlan;
  const upload = new Upload(request, plan, service, true);
  const transfer = service.admit(reply);
  const inspection = new Inspection(service.limit, transfer);
  const input = plan.from && new Transcoder(plan.from, transfer, inspection.write);
  const file = transfer.pipeline([upload.limitSize, upload.batch(true), readAhead], input?.write ?? inspection.write);

  await transfer.unlessEnded(upload.read(transfer, () => file));
  const { report } = inspection;
  transfer.outcome.run = {
    sizes: { originalSize: report.size, compressedSize: report.compressedSize },
    milliseconds: 0,
  };
  const json = JSON.stringify(report);
  reply.headers({ ...inputHeaders(input), ...ResponseDigest.wantedBy(request)?.header(json) });
  reply.type('application/json; charset=utf-8');
  return json;
}
