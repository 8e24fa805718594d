import { Chalk, type ChalkInstance } from 'chalk';
import type { Progress } from '../run/options.js';

/** A stream to talk to the user on. */
export interface Terminal {
  readonly paint: ChalkInstance;
  write(text: string): void;
}

function hasColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return stream.isTTY && TERM !== 'dumb';
}

export function terminalOn(stream: NodeJS.WriteStream): Terminal {
  return { paint: new Chalk({ level: hasColour(stream) ? 1 : 0 }), write: (text) => void stream.write(text) };
}

/** Text from the user's files, on one line and with no control characters for a terminal or a CI log to act on. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ').replace(/^(\s*):(?=:)/, '$1: ');
}

const quietAtFirst = 400;
const redrawEvery = 100;

const logEvery = 15_000;

function duration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 60 ? `${seconds}s` : `${Math.floor(seconds / 60)}m ${seconds % 60}s`;
}

/** One line about a phase that has run for `inPhase` milliseconds, of `elapsed` in all. */
export function progressLine(
  { phase, done, total, unit = 'files', slowFile }: Progress,
  elapsed: number,
  inPhase: number,
): string {
  const canTell = done > 0 && done < total && inPhase >= 2000;
  const estimate = canTell ? `, about ${duration((inPhase * (total - done)) / done)} left in this step` : '';
  return `${phase}: ${done}/${total} ${unit}, ${duration(elapsed)}${slowFile ? `, still in ${printable(slowFile)}` : estimate}`;
}

/**
 * Does work that reports its progress. A terminal gets one line that is redrawn and cleared at the end. A pipe, such as
 * a CI log, gets a line every 15 seconds, and with `logPhases` one at the start of each phase.
 */
export async function withProgress<Result>(
  work: (onProgress: (progress: Progress) => void) => Promise<Result>,
  logPhases = false,
): Promise<Result> {
  const { stderr } = process;
  const started = performance.now();
  let latest: Progress | undefined;
  let [shownAt, phaseStart, width] = [started + quietAtFirst, started, 0];

  const show = (isDue = false): void => {
    const now = performance.now();
    if (!latest || (!isDue && now < shownAt + (stderr.isTTY ? redrawEvery : logEvery))) return;
    const line = progressLine(latest, now - started, now - phaseStart);
    shownAt = now;
    if (!stderr.isTTY) return void stderr.write(`${line}\n`);
    const fitting = line.slice(0, (stderr.columns || 80) - 1);
    stderr.write(`\r${fitting.padEnd(width)}`);
    width = fitting.length;
  };
  const clock = setInterval(show, 1000).unref();
  try {
    return await work((progress) => {
      const isNew = progress.phase !== latest?.phase;
      if (isNew) phaseStart = performance.now();
      latest = progress;
      show(isNew && logPhases && !stderr.isTTY);
    });
  } finally {
    clearInterval(clock);
    if (width > 0) stderr.write(`\r${' '.repeat(width)}\r`);
  }
}
