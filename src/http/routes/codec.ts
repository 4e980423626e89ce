import type { FastifyReply, FastifyRequest } from 'fastify';
import { invalid } from '../../codec/errors.js';
import { type CompressPlan, isZip, type Plan } from '../../codec/options.js';
import type { Direction } from '../../codec/sizes.js';
import { Transcoder } from '../../engine/transcoder.js';
import { ZipWriter } from '../../engine/zip-writer.js';
import { outcomeOf } from '../operations/outcome.js';
import { Answer } from '../response/answer.js';
import { closingHeaders, openingHeaders } from '../response/result-headers.js';
import type { Service } from '../service.js';
import type { Transfer } from '../transfer/transfer.js';
import { ReadAhead } from '../upload/read-ahead.js';
import { type Destination, type FileStart, Upload } from '../upload/upload.js';
import { CodecQuery } from './query.js';

interface Exchange {
  service: Service;
  transfer: Transfer;
  query: CodecQuery;
  upload: Upload;
}

function openFile({ service, transfer, query, upload }: Exchange, plan: Plan, file: FileStart): Destination<void> {
  const describe = (): Record<string, string> => openingHeaders(plan, codec, file.name ?? query.filename);
  const answer = new Answer(transfer, service, plan, query.delivery, describe);
  const codec: Transcoder = transfer.attach(
    new Transcoder(plan, service, (bytes) => answer.write(bytes, codec.format)),
  );
  outcomeOf(transfer.reply.request).run = codec;
  const destination: Destination<void> = {
    async write(chunk) {
      await Promise.all([answer.noteInput(chunk), codec.write(chunk)]);
    },
    async end(lastChunk) {
      query.checkLateFields(upload.fields, plan);
      await answer.noteInput(lastChunk);
      await codec.end(lastChunk);
      await answer.finish(closingHeaders(codec));
    },
  };
  return plan.direction === 'decompress' ? new ReadAhead(destination, service, transfer) : destination;
}

function entryName(name: string | undefined): string {
  if (!name) throw invalid('A file in a ZIP needs a name. Give its part a filename, or a raw body ?filename=NAME.');
  // The replacement character stands for bytes that were lost in decoding.
  if (name.includes('\ufffd')) throw invalid(`The name ${JSON.stringify(name)} is not UTF-8. Send it as that.`);
  // A form cannot tell a line break from these very characters, and unzip tools mishandle one.
  return name.replace(/[\r\n]/g, encodeURIComponent);
}

/** The query's name is the archive's, and also that of a first file which has none. */
function openArchive(
  { service, transfer, query, upload }: Exchange,
  plan: CompressPlan,
  first: FileStart,
): Destination<void> {
  const archiveName = query.filename?.replace(/\.zip$/i, first.name ? '' : '$&') || 'archive';
  const answer = new Answer(transfer, service, plan, query.delivery, () => openingHeaders(plan, zip, archiveName));
  const zip: ZipWriter = transfer.attach(new ZipWriter(plan, service, (bytes) => answer.write(bytes)));
  outcomeOf(transfer.reply.request).run = zip;
  zip.startEntry({ ...first, name: entryName(first.name ?? query.filename) });
  return {
    write: (chunk) => zip.write(chunk),
    async nextFile(lastChunk, next) {
      await zip.endEntry(lastChunk);
      zip.startEntry({ ...next, name: entryName(next.name) });
    },
    async end(lastChunk) {
      query.checkLateFields(upload.fields, plan);
      await zip.endEntry(lastChunk);
      await zip.end();
      await answer.finish({ ...closingHeaders(zip), 'x-file-count': String(zip.fileCount) });
    },
  };
}

/** `/compress` and `/decompress`: upload → limit → codec → spool → size headers and body. */
export async function handleCodec(
  service: Service,
  direction: Direction,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const query = new CodecQuery(request, direction, service);
  const outcome = outcomeOf(request);
  outcome.plan = query.plan;
  const upload = new Upload(request, direction, service, isZip(query.plan));
  const transfer = service.admit(reply);
  const exchange = { service, transfer, query, upload };
  const open = (file: FileStart): Destination<void> => {
    const plan = query.planWith(upload.fields);
    outcome.plan = plan;
    return isZip(plan) ? openArchive(exchange, plan, file) : openFile(exchange, plan, file);
  };

  try {
    await transfer.run(() => upload.sendTo(open, transfer, query.delivery === 'streamed'));
  } catch (error) {
    // Once the response has begun, the broken connection is the answer.
    if (!reply.sent) throw error;
  }
  return reply;
}
