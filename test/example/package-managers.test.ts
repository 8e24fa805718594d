import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { checkout, commit, git, plainEnvironment, read, run } from '../cli/command.js';
import { temporaryProject, writeFiles, type Files } from '../project/temporary-project.js';

const home = mkdtempSync(join(tmpdir(), 'managers-'));
let registry: string;

function shell(cwd: string, env: NodeJS.ProcessEnv, program: string, ...words: string[]): string {
  const { status, stdout, stderr } = spawnSync(program, words, {
    cwd,
    env: { ...plainEnvironment, ...env },
    encoding: 'utf8',
  });
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

// The managers and the packages are really installed, so this needs the npm registry.
beforeAll(() => {
  const managers = ['yarn@1.22', 'pnpm@9', '@yarnpkg/cli-dist@4'];
  shell(home, {}, 'npm', 'install', '--prefix=.', '--ignore-scripts', '--no-audit', '--no-bin-links', ...managers);
  registry = shell(home, {}, 'npm', 'config', 'get', 'registry', '--silent').trim();
});

afterAll(() => rmSync(home, { recursive: true, force: true }));

it.each<[string, 'yarn' | 'pnpm', string, Files, string]>([
  ['Yarn 1', 'yarn', 'yarn/bin/yarn.js', {}, 'node_modules'],
  ["Yarn 4 with Plug'n'Play", 'yarn', '@yarnpkg/cli-dist/bin/yarn.js', { 'yarn.lock': '' }, '.pnp.cjs'],
  ['pnpm', 'pnpm', 'pnpm/bin/pnpm.cjs', {}, 'node_modules/.pnpm'],
])(
  'sets up, verifies and finishes under %s',
  (_, manager, program, files, sign) => {
    const root = temporaryProject({ '.gitignore': 'node_modules\n.yarn\n', ...files });
    const filter = (path: string): boolean => !['node_modules', 'basket'].includes(basename(path));
    cpSync(join(checkout, 'examples/bookshop'), root, { recursive: true, filter });
    // Yarn would give Enzyme a Cheerio of its own, which it cannot load.
    const manifest = { ...JSON.parse(read(root, 'package.json')), resolutions: { cheerio: '1.0.0-rc.3' } };
    writeFiles(root, { 'package.json': manifest });
    const bins = join(temporaryProject({}), 'bin');
    mkdirSync(bins);
    symlinkSync(join(home, 'node_modules', program), join(bins, manager));
    const env = {
      PATH: bins + delimiter + process.env.PATH,
      YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
      YARN_ENABLE_TELEMETRY: '0',
      [program.startsWith('yarn/') ? 'YARN_REGISTRY' : 'YARN_NPM_REGISTRY_SERVER']: registry,
      npm_config_update_notifier: 'false',
    };
    const step = (...words: string[]): string => {
      commit(root);
      const { status, stdout, stderr } = run(root, words, env);
      expect(status, stdout + stderr).toBe(0);
      return stdout;
    };
    shell(root, env, manager, 'install');
    expect(existsSync(join(root, sign))).toBe(true);
    git(root, 'init', '--quiet');

    expect(step('setup')).toContain(`Ran: ${manager} add`);
    expect(step('--verify', '--strict', '--no-report')).toContain('Verified: 5 of 5');
    expect(step('finish')).toContain(`Ran: ${manager} remove`);
    expect(read(root, manager === 'yarn' ? 'yarn.lock' : 'pnpm-lock.yaml')).not.toContain('enzyme');
    expect(shell(root, env, manager, 'test')).toContain('5 passed, 5 total');
  },
  600_000,
);
