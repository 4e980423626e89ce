import type { FastifyReply } from 'fastify';
import { invalid } from '../../codec/errors.js';
import { decodes, isZip } from '../../codec/options.js';
import type { Direction } from '../../codec/sizes.js';
import type { Sink } from '../../engine/sink.js';
import { Transcoder } from '../../engine/transcoder.js';
import { ZipWriter } from '../../engine/zip-writer.js';
import { ResultResponse } from '../response/response.js';
import type { Service } from '../service.js';
import { outcomeOf } from '../transfer/outcome.js';
import { readAhead } from '../upload/read-ahead.js';
import { Upload, type UploadedFile } from '../upload/upload.js';
import { CodecQuery } from './query.js';

function entryName(name: string | undefined): string {
  if (!name) throw invalid('A file in a ZIP needs a name. Give its part a filename, or a raw body ?filename=NAME.');
  // The replacement character stands for bytes that were lost in decoding.
  if (name.includes('\ufffd')) throw invalid(`The name ${JSON.stringify(name)} is not UTF-8. Send it as that.`);
  // A form cannot tell a line break from these very characters, and unzip tools mishandle one.
  return name.replace(/[\r\n]/g, encodeURIComponent);
}

/** The archive's name, less the `.zip` that is added to it. A query that names a nameless first file is kept whole. */
function archiveStem({ filename = '' }: CodecQuery, first: UploadedFile): string {
  return (first.name ? filename.replace(/\.zip$/i, '') : filename) || 'archive';
}

/** `/compress` and `/decompress`. The stages of a file are set up as it starts, since a form's fields may choose them. */
export async function handleCodec(service: Service, direction: Direction, reply: FastifyReply): Promise<FastifyReply> {
  const { request } = reply;
  const query = new CodecQuery(request, direction, service);
  const outcome = Object.assign(outcomeOf(request), { plan: query.plan });
  const upload = new Upload(request, query.plan, service);
  const transfer = service.admit(reply);
  const { delivery } = query;
  const input = [upload.limitSize, upload.batch(delivery.isSpooled)];
  let archive: ZipWriter | undefined;

  function openFile(file: UploadedFile): Sink {
    if (archive) return transfer.pipeline(input, archive.addEntry({ name: entryName(file.name) }));
    const plan = query.planWith(upload.fields);
    const name = file.name ?? query.filename;
    outcome.plan = plan;
    if (isZip(plan)) {
      const wish = { plan, delivery, name: archiveStem(query, file) };
      archive = new ResultResponse(transfer, wish, (next) => new ZipWriter(plan, transfer, next)).run;
      upload.maxFiles = service.settings.maxFiles;
      return transfer.pipeline(input, archive.addEntry({ ...file, name: entryName(name) }));
    }
    const response = new ResultResponse(
      transfer,
      { plan, delivery, name },
      (next) => new Transcoder(plan, transfer, next),
    );
    return transfer.pipeline([...input, decodes(plan) && readAhead, response.keepUpload], response.run.write);
  }

  async function run(): Promise<void> {
    await upload.read(transfer, openFile, () => query.checkLateFields(upload.fields, outcome.plan));
    await archive?.end();
  }

  try {
    await transfer.unlessEnded(run());
  } catch (error) {
    // Once the response has begun, the broken connection tells the client.
    if (!reply.sent) throw error;
  }
  return reply;
}
