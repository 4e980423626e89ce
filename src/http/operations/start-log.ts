// What the service says as it starts: how it is set up, and what may have been meant as a setting.

import { closest, distance } from 'fastest-levenshtein';
import type { FastifyBaseLogger } from 'fastify';
import version from '#embedded/version';
import { SETTINGS, type Settings } from '../settings.js';

const PREFIX: string = 'HUFFD_';
const VARIABLES: readonly string[] = Object.values(SETTINGS).map(({ variable }) => variable);
/** Kubernetes and Docker's links set these for each service whose name starts with `huffd`. */
const SERVICE_LINK: RegExp = /_(SERVICE_(HOST|PORT\w*)|PORT_\d+_\w+)$/;
const MAX_TYPOS: number = 2;

/** The setting that an unknown variable is a near miss of. */
function settingMeant(name: string, value: string): string | undefined {
  const upper = name.toUpperCase().replaceAll('-', '_');
  if (VARIABLES.includes(name) || SERVICE_LINK.test(upper) || /^(tcp|udp|sctp):\/\//.test(value)) return undefined;
  const rest = upper.slice(PREFIX.length);
  // A few settings have no prefix, and one with it is as much a miss.
  if (upper.startsWith(PREFIX) && VARIABLES.includes(rest)) return rest;
  const nearest = closest(
    upper,
    VARIABLES.filter((variable) => variable.startsWith(PREFIX)),
  );
  return distance(upper, nearest) <= MAX_TYPOS || (upper.startsWith(PREFIX) && nearest.startsWith(upper))
    ? nearest
    : undefined;
}

/** No unknown variable's value is logged, since it may be the token that was meant. */
export function logStart(
  log: FastifyBaseLogger,
  { token, ...settings }: Settings,
  environment: NodeJS.ProcessEnv,
): void {
  const isTokenRequired = token !== undefined || settings.tokenFile !== undefined;
  log.info({ version, node: process.versions.node, settings, isTokenRequired }, 'starting');
  for (const [variable, value = ''] of Object.entries(environment)) {
    const meant = settingMeant(variable, value);
    if (meant) log.warn({ variable, meant }, `a variable is no setting, and is ignored. Did you mean ${meant}?`);
  }
}
