// Secrets that are mounted as files, and replaced while the service runs.

import { readFileSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { invalid, messageOf } from '../../codec/errors.js';

/** Reading by name follows any swap of links, on any file system, which watching for events does not. */
const POLL_MS: number = 2000;

/** A pipe is read once, at the start. A thread that waited for its next writer would keep the process from exiting. */
async function readAgain(path: string, last: string = ''): Promise<string> {
  const stats = await stat(path);
  return stats.isFile() || stats.isDirectory() ? readFile(path, 'utf8') : last;
}

export class Secret<Value> {
  /** The last value that was good. */
  value: Value;
  readonly #setting: string;
  readonly #paths: string[];
  readonly #parse: (contents: string[]) => Value;
  #contents: string[];
  #fault: string | undefined;

  /** `parse` throws if the contents will not do, and must not quote them. A bad start is an error. */
  constructor(setting: string, paths: string[], parse: (contents: string[]) => Value) {
    this.#setting = setting;
    this.#paths = paths;
    this.#parse = parse;
    try {
      this.#contents = paths.map((path) => readFileSync(path, 'utf8'));
      this.value = parse(this.#contents);
    } catch (error) {
      throw invalid(`${setting} cannot be used: ${messageOf(error)}`);
    }
  }

  /** Follows the files until the app closes. */
  watch(app: FastifyInstance, onChange?: (value: Value) => void): void {
    let isClosed = false;
    app.addHook('onClose', async () => {
      isClosed = true;
    });
    (async () => {
      while (await sleep(POLL_MS, true, { ref: false }).then(() => !isClosed)) await this.#refresh(app, onChange);
    })();
  }

  async #refresh({ log }: FastifyInstance, onChange?: (value: Value) => void): Promise<void> {
    const setting = this.#setting;
    try {
      const contents = await Promise.all(this.#paths.map((path, index) => readAgain(path, this.#contents[index])));
      if (contents.some((content, index) => content !== this.#contents[index])) {
        const value = this.#parse(contents);
        onChange?.(value);
        [this.value, this.#contents] = [value, contents];
        log.info({ setting }, 'a secret was replaced');
      }
      this.#fault = undefined;
    } catch (error) {
      const fault = messageOf(error);
      if (fault !== this.#fault) log.warn({ setting, fault }, 'a secret cannot be used, so the last good one is kept');
      this.#fault = fault;
    }
  }
}
