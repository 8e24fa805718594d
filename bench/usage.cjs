// Loaded into each process of a measured command, to note its processor time and peak memory.
const { appendFileSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const log = process.env.BENCH_USAGE;
const note = () => appendFileSync(log, `${JSON.stringify({ pid: process.pid, ...process.resourceUsage() })}\n`);
if (isMainThread) {
  process.on('exit', note);
  // Jest kills a worker that is slow to end, so the last note may have to do.
  setInterval(note, 250).unref();
}
