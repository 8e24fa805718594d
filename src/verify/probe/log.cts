import type * as Fs from 'node:fs';
import type { ProbeSettings, RecordingLine, RunEvent } from '../events.js';

declare const jest: { requireActual(name: string): unknown } | undefined;

// Taken now and past any mock, since tests mock and spy on `fs`.
const fs = (typeof jest === 'undefined' ? require('fs') : jest.requireActual('fs')) as typeof Fs;
const { openSync, writeSync, closeSync } = fs;
const { stringify } = JSON;

/** Workers share a file, so each call is one write at its end. */
function append(name: string, lines: readonly unknown[]): void {
  const descriptor = openSync(`${__dirname}/${name}`, 'a');
  writeSync(descriptor, lines.map((line) => `${stringify(line)}\n`).join(''));
  closeSync(descriptor);
}

// This folder is copied to a scratch folder for each session, and what it reads and writes lies beside it.
export = {
  settings: JSON.parse(fs.readFileSync(`${__dirname}/settings.json`, 'utf8')) as ProbeSettings,
  emit: (event: RunEvent): void => append('events.jsonl', [event]),
  record: (recording: number, lines: readonly RecordingLine[]): void => append(`recording-${recording}.jsonl`, lines),
};
