// Makes faults show that huffd would otherwise survive. It must be imported before huffd is.

/** Memory is overwritten with this as it is released. */
export const FREED_MARKER = '#FREED!#';
globalThis[Symbol.for('huffd.freedMarker')] = FREED_MARKER;

// A block that fails its verification is an error.
globalThis[Symbol.for('huffd.forbidsFallbacks')] = true;
