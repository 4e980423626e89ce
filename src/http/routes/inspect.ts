import type { FastifyReply, FastifyRequest } from 'fastify';
import { Inspection } from '../../analysis/inspect.js';
import type { Report } from '../../analysis/report.js';
import { outcomeOf } from '../operations/outcome.js';
import type { Service } from '../service.js';
import { Upload } from '../upload/upload.js';
import { PARAMETERS, readParameters } from './query.js';

export async function handleInspect(service: Service, request: FastifyRequest, reply: FastifyReply): Promise<Report> {
  readParameters(request, PARAMETERS.inspect);
  const upload = new Upload(request, 'compress', service);
  const transfer = service.admit(reply);
  const inspection = transfer.attach(new Inspection(service.limit, service));

  const report = await transfer.run(() => upload.sendTo(inspection, transfer));
  outcomeOf(request).run = { sizes: { originalSize: report.size, compressedSize: report.compressedSize } };
  return report;
}
