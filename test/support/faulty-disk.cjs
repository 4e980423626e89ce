// Preloaded into huffd, it changes the middle byte of each large write to a file, and reports success.

const fs = require('node:fs');

const { writeSync } = fs;
fs.writeSync = (fd, bytes, ...rest) => {
  const written = Buffer.from(bytes);
  if (fd > 2 && written.length > 1000) written[written.length >> 1] ^= 1;
  return writeSync(fd, written, ...rest);
};
