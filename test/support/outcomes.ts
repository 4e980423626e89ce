import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';

/** The error that the call throws. It fails the test if there is none. */
export function failureOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('The call was expected to fail.');
}

export function through(stream, chunks) {
  return buffer(Readable.from(chunks).pipe(stream));
}
