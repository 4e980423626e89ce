// Makes `dist/`: the kernel, the compiled TypeScript and the web page.

import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const VIEWER: string = 'node_modules/swagger-ui-dist';
const VIEWER_FILES: Record<string, string> = {
  'swagger-ui-bundle.js': 'swagger-ui-bundle.js',
  'swagger-ui.css': 'swagger-ui.css',
  'swagger-ui-bundle.js.LICENSE.txt': 'swagger-ui-bundle.js.LICENSE.txt',
  LICENSE: 'swagger-ui.LICENSE.txt',
};

function runNode(script: string, ...args: string[]): void {
  // Standard output is kept clear, because `npm pack --json` runs this too.
  execFileSync(process.execPath, [script, ...args], { stdio: ['ignore', process.stderr, process.stderr] });
}

async function buildWeb(): Promise<void> {
  await build({
    entryPoints: ['src/web/page.ts', 'src/web/docs.ts', 'src/web/styles/page.css'],
    entryNames: '[name]',
    outdir: 'dist/web',
    bundle: true,
    format: 'esm',
    logLevel: 'warning',
  });
  cpSync('src/web/static', 'dist/web', { recursive: true });
  cpSync('node_modules/d3-hierarchy/LICENSE', 'dist/web/d3-hierarchy.LICENSE.txt');
  for (const [from, to] of Object.entries(VIEWER_FILES)) cpSync(`${VIEWER}/${from}`, `dist/web/${to}`);
}

rmSync('dist', { recursive: true, force: true });
runNode('node_modules/assemblyscript/bin/asc.js', '--config', 'src/kernel/asconfig.json');
runNode('node_modules/typescript/bin/tsc');
chmodSync('dist/cli/main.js', 0o755);
await buildWeb();
// Written last: scripts/ready.mjs takes it as proof of a whole build.
writeFileSync('dist/.built', '');
