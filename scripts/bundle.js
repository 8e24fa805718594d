// Joins the modules of the command and of its threads into a few files. Loading them one by one would take a quarter
// of a small run. The files lie as deep in `dist` as the modules do, so paths from `import.meta.url` still hold.
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

await build({
  cwd: fileURLToPath(new URL('../dist', import.meta.url)),
  input: { main: './cli/main.js', worker: './run/worker.js' },
  platform: 'node',
  external: /^[\w@][^:]*$/,
  output: { dir: 'bundle', cleanDir: true },
});
