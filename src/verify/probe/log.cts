import type * as Crypto from 'node:crypto';
import type * as Fs from 'node:fs';
import type { ProbeSettings, RecordingLine, RunEvent } from '../runner/events.js';
import type { Replayed } from '../mutants/replay-plan.js';

declare const jest: { requireActual(name: string): unknown } | undefined;

// Taken now and past any mock, since tests mock and spy on `fs`.
const load = (name: string): unknown => (typeof jest === 'undefined' ? require(name) : jest.requireActual(name));
const fs = load('fs') as typeof Fs;
const { createHash } = load('crypto') as typeof Crypto;
const { openSync, writeSync, closeSync, readFileSync, existsSync } = fs;
const { stringify } = JSON;

/** Workers share a file, so each call is one write at its end. */
function append(name: string, lines: readonly unknown[]): void {
  const descriptor = openSync(`${__dirname}/${name}`, 'a');
  writeSync(descriptor, lines.map((line) => `${stringify(line)}\n`).join(''));
  closeSync(descriptor);
}

const read = (name: string): unknown => JSON.parse(readFileSync(`${__dirname}/${name}`, 'utf8'));

// This folder is copied to a scratch folder for each session, and what it reads and writes lies beside it.
export = {
  load,
  read,
  exists: existsSync,
  readText: (path: string): string => (existsSync(path) ? readFileSync(path, 'utf8') : ''),
  settings: read('settings.json') as ProbeSettings,
  replayed: (key: string, lines: readonly Replayed[]): void => append(`${key}.jsonl`, lines),
  forgetReplayed: (key: string): void => closeSync(openSync(`${__dirname}/${key}.jsonl`, 'w')),
  digest: (value: unknown): string => createHash('sha1').update(stringify(value)).digest('base64'),
  emit: (event: RunEvent): void => append('events.jsonl', [event]),
  record: (recording: number, lines: readonly RecordingLine[]): void => append(`recording-${recording}.jsonl`, lines),
};
