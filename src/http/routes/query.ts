// What a request asks for: in its query, in a form's fields, and by the way that it came.

import type { FastifyRequest } from 'fastify';
import { invalid } from '../../codec/errors.js';
import { makePlan, planZip } from '../../codec/formats/all.js';
import { OUTPUT_NAMES } from '../../codec/formats/format.js';
import { type Choices, type CompressPlan, isZip, oneOf, type Plan } from '../../codec/options.js';
import type { Direction } from '../../codec/sizes.js';
import { chooseDelivery, type Delivery } from '../response/response.js';
import type { Service } from '../service.js';
import type { Field } from '../upload/form/form.js';

export const PARAMETERS: Record<Direction | 'inspect', readonly string[]> = {
  compress: ['format', 'level', 'from', 'filename', 'stream'],
  decompress: ['format', 'filename', 'stream'],
  inspect: ['from', 'filename'],
};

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

function lastValid(fields: readonly Field[], name: string, values: readonly string[]): string | undefined {
  return fields.findLast((field) => field.name === name && values.includes(field.value))?.value;
}

export class CodecQuery {
  readonly filename: string | undefined;
  readonly delivery: Delivery;
  /** By the query alone. */
  readonly plan: Plan;
  readonly #direction: Direction;
  readonly #choices: Choices;
  readonly #service: Service;

  constructor(request: FastifyRequest, direction: Direction, service: Service) {
    const { format, level, from, filename, stream } = readParameters(request, PARAMETERS[direction]);
    const wantsStream = oneOf('value for stream', stream, ['true', 'false']) === 'true';
    this.filename = filename || (request.params as Record<string, string | undefined>)['*'];
    this.delivery = chooseDelivery(request, wantsStream, service.settings);
    this.#direction = direction;
    this.#choices = { format: direction === 'compress' ? oneOf('format', format, OUTPUT_NAMES) : format, level, from };
    this.#service = service;
    this.plan = this.#planFor(this.#choices);
  }

  /** The fields before a form's file stand in for the `format` and `level` that the query leaves out. */
  planWith(fields: readonly Field[]): Plan {
    if (fields.length === 0 || this.#direction === 'decompress') return this.plan;
    const { format = lastValid(fields, 'format', OUTPUT_NAMES), level } = this.#choices;
    const { levels } = (this.#planFor({ format, level }) as CompressPlan).format;
    return this.#planFor({ format, level: level ?? lastValid(fields, 'level', levels) });
  }

  /** A late `level` costs only size, but a file of another format would not open where it is sent. */
  checkLateFields(fields: readonly Field[], plan: Plan): void {
    if (plan.direction === 'decompress' || this.#choices.format !== undefined) return;
    const used = isZip(plan) ? 'zip' : plan.format.name;
    const format = lastValid(fields, 'format', OUTPUT_NAMES) ?? used;
    if (format === used) return;
    throw invalid(
      `The field "format" comes behind the file, which is too late. Put it first, or use ?format=${format}.`,
    );
  }

  #planFor(choices: Choices): Plan {
    const { settings, limit } = this.#service;
    const all = { format: choices.format, level: choices.level, from: this.#choices.from, usualLevel: settings.level };
    if (choices.format === 'zip' && this.#direction === 'compress') return planZip(all, limit);
    const plan = makePlan(this.#direction, all, limit);
    if (this.delivery.hasTrailers && plan.direction === 'compress' && !plan.format.isOnePass) {
      throw invalid(`Writing ${plan.format.name} takes two passes. Use stream=false, or the format huff or gzip.`);
    }
    return plan;
  }
}
