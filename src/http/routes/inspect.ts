import type { FastifyReply } from 'fastify';
import { Inspection } from '../../analysis/inspect.js';
import type { Sink } from '../../engine/sink.js';
import type { Service } from '../service.js';
import { ResponseDigest } from '../transfer/digests.js';
import { checkBody, paceBody, readBody } from '../upload/body.js';
import { readAhead } from '../upload/read-ahead.js';
import { freeSpentChunks } from '../upload/spent-chunks.js';
import { Upload } from '../upload/upload.js';
import { PARAMETERS, readParameters } from './query.js';

export async function handleInspect(service: Service, reply: FastifyReply): Promise<string> {
  const { request } = reply;
  readParameters(request, PARAMETERS.inspect);
  const upload = new Upload(request, 'compress', service);
  const transfer = service.admit(reply);
  const inspection = new Inspection(service.limit, transfer);
  const openFile = (): Sink => transfer.pipeline([upload.limitSize, upload.batch(true), readAhead], inspection.write);
  const run = async (): Promise<void> =>
    readBody(
      transfer,
      transfer.pipeline([freeSpentChunks, paceBody, checkBody], upload.splitFiles(transfer, openFile)),
    );

  await transfer.unlessEnded(run());
  const { report } = inspection;
  transfer.outcome.run = {
    sizes: { originalSize: report.size, compressedSize: report.compressedSize },
    milliseconds: 0,
  };
  const json = JSON.stringify(report);
  reply.type('application/json; charset=utf-8').headers(ResponseDigest.wantedBy(request)?.header(json) ?? {});
  return json;
}
