// Loaded into a measured process, to hand over its peak memory in kilobytes on a descriptor of its own.
const { writeSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

if (isMainThread) process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));
