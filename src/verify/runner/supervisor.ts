import { spawn, type ChildProcess } from 'node:child_process';
import { onExit } from 'signal-exit';
import { ownFile } from '../../io/own-files.js';
import { realPathOf, repositoryOf } from '../../io/paths.js';
import { Journal } from './journal.js';
import { killGroup } from './process-group.js';

/** A program to start, without a shell. */
export interface Launch {
  readonly words: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** The file that takes what it prints. */
  readonly output: string;
}

export type LaunchNews = { readonly pid?: number } | { readonly ended: string };

/** Starts runners through a second process, which ends them and undoes the journal even after a `kill -9` of this one. */
export class Supervisor {
  private readonly process: ChildProcess;
  private readonly stopListening: () => void;
  private runner: number | undefined;

  constructor(private readonly journal: Journal) {
    const program = ownFile('dist/verify/runner/supervisor-process.js');
    this.process = spawn(process.execPath, [program, journal.path, String(process.pid)], {
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      detached: true,
      windowsHide: true,
    });
    this.stopListening = onExit(() => {
      this.stopRunner();
      journal.close();
    });
  }

  /** Gives a supervisor and a journal to some work in a package. However that ends, no runner and no temporary file stays behind. */
  static async use<Result>(
    cwd: string,
    work: (supervisor: Supervisor, journal: Journal) => Promise<Result>,
  ): Promise<Result> {
    const journal = new Journal(realPathOf(repositoryOf(cwd) ?? cwd));
    const supervisor = new Supervisor(journal);
    try {
      return await work(supervisor, journal);
    } finally {
      supervisor.close();
    }
  }

  /** Resolves to how the program ended, in words. */
  run(launch: Launch): Promise<string> {
    return new Promise((resolve, reject) => {
      const lost = (): void => reject(new Error('the process that supervises the test runner has ended'));
      const listen = (news: LaunchNews): void => {
        this.runner = 'ended' in news ? undefined : news.pid;
        if (!('ended' in news)) return;
        this.process.off('message', listen).off('exit', lost);
        resolve(news.ended);
      };
      this.process.on('message', listen).once('exit', lost);
      this.process.send(launch, (error) => error && lost());
    });
  }

  stopRunner(): void {
    killGroup(this.runner);
  }

  close(): void {
    this.stopListening();
    this.stopRunner();
    // The journal is undone here, and may be the next session's by the time that the supervisor would look at it.
    this.process.kill('SIGKILL');
    this.journal.close();
  }
}
