// Makes huffd overwrite memory as it is released. It must be imported before huffd is.

export const FREED_MARKER = '#FREED!#';
globalThis[Symbol.for('huffd.freedMarker')] = FREED_MARKER;
