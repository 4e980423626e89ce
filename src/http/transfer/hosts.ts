// All that differs between the three ways to run the routes.

import { KIB } from '../../codec/units.js';

/** Hooks get a response of less than this as one buffer, and a larger one as a stream. */
export const HOOKED_BUFFER_SIZE: number = 512 * KIB;

export interface Host {
  /** Whether nothing but huffd can have seen an upload's chunks, so that they may be freed. */
  ownsChunks: boolean;
  /** A spooled response of less than this goes through Fastify's `onSend` hooks, as a copy that they may keep. */
  hookedSize: number;
}

export const SERVE: Host = { ownsChunks: true, hookedSize: 0 };
export const BUILT_APP: Host = { ownsChunks: false, hookedSize: HOOKED_BUFFER_SIZE };
export const PLUGIN: Host = { ownsChunks: false, hookedSize: Number.POSITIVE_INFINITY };
