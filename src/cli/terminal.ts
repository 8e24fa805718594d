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

/**
 * Does work that reports its progress. A terminal gets one line that is redrawn and cleared at the end. A pipe gets
 * nothing, or with `logPhases` a line for each phase.
 */
export async function withProgress<Result>(
  work: (onProgress: (progress: Progress) => void) => Promise<Result>,
  logPhases = false,
): Promise<Result> {
  const { stderr } = process;
  const started = performance.now();
  let latest: Progress | undefined;
  let drawnAt = started + quietAtFirst;
  let width = 0;

  const lineOf = ({ phase, done, total }: Progress): string =>
    `${phase}: ${done}/${total} files, ${Math.floor((performance.now() - started) / 1000)}s`;
  const draw = (): void => {
    if (!latest || !stderr.isTTY || performance.now() < drawnAt + redrawEvery) return;
    const line = lineOf(latest).slice(0, (stderr.columns || 80) - 1);
    stderr.write(`\r${line.padEnd(width)}`);
    [drawnAt, width] = [performance.now(), line.length];
  };
  const clock = setInterval(draw, 1000).unref();
  try {
    return await work((progress) => {
      if (logPhases && !stderr.isTTY && progress.phase !== latest?.phase) stderr.write(`${lineOf(progress)}\n`);
      latest = progress;
      draw();
    });
  } finally {
    clearInterval(clock);
    if (width > 0) stderr.write(`\r${' '.repeat(width)}\r`);
  }
}
