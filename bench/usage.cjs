// Loaded into each process of a measured command, to note its processor time and peak memory.
const { appendFileSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const log = process.env.BENCH_USAGE;
if (isMainThread) process.on('exit', () => appendFileSync(log, `${JSON.stringify(process.resourceUsage())}\n`));
