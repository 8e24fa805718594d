import { SourceError } from './syntax/source-error.js';

/** Why a file was left untouched. */
export interface Failure {
  readonly cause: string;
  /** `tool` is a bug of ours. */
  readonly fault: 'file' | 'tool';
}

/** The run cannot start, and the message says how to put that right. The command exits with status 2. */
export class UsageError extends Error {}

const systemCauses: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the system does not allow a file that large',
  EISDIR: 'it is a folder',
  ELOOP: 'its symlinks form a loop',
  ENOENT: 'it does not exist',
  ENOSPC: 'the disk is full',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
};

export function describeFailure(error: unknown): Failure {
  if (error instanceof SourceError) return { cause: error.message, fault: 'file' };
  const { code, syscall, message } =
    error instanceof Error ? (error as NodeJS.ErrnoException) : { message: String(error) };
  if (code === 'ERR_WORKER_OUT_OF_MEMORY') {
    return { cause: "it needs more memory; raise Node's --max-old-space-size", fault: 'file' };
  }
  if (syscall && code) return { cause: systemCauses[code] ?? message, fault: 'file' };
  if (process.env.ENZYME_TO_RTL_DEBUG) console.error(error);
  return { cause: `a bug in enzyme-to-rtl, not in this file: ${message.split('\n')[0]}`, fault: 'tool' };
}

/** Reads a file that the run cannot do without, so that any fault in it is a `UsageError`. */
export function readRequired<Value>(name: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    const { cause, fault } = describeFailure(error);
    throw fault === 'file' ? new UsageError(`Cannot read ${name}: ${cause}.`) : error;
  }
}
