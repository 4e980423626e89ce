// All that differs between the three ways to run the routes.

import { PAGE_SIZE } from '../../engine/leases.js';

export interface Host {
  /** Whether nothing but huffd can have seen an upload's chunks, so that they may be freed. */
  ownsChunks: boolean;
  /** A spooled response of less than this goes through Fastify's `onSend` hooks, as a copy that they may keep. */
  hookedSize: number;
}

export const SERVE: Host = { ownsChunks: true, hookedSize: 0 };
export const BUILT_APP: Host = { ownsChunks: false, hookedSize: PAGE_SIZE };
export const PLUGIN: Host = { ownsChunks: false, hookedSize: Number.POSITIVE_INFINITY };
