// Two huffd processes behind one port, to weigh node:cluster against separate replicas.

import cluster from 'node:cluster';

cluster.setupPrimary({ exec: 'dist/cli/main.js', args: ['serve'] });
const workers = [cluster.fork(), cluster.fork()];
process.on('SIGTERM', () => {
  for (const worker of workers) worker.kill();
});
