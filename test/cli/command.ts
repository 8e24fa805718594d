import fastGlob from 'fast-glob';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Report } from '../../src/report.js';
import { temporaryProject, type Files } from '../project/temporary-project.js';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));
export const bin = join(checkout, 'bin/enzyme-to-rtl.js');

export const manifest = {
  scripts: { test: 'jest' },
  devDependencies: { enzyme: '^3.11.0', jest: '^29.7.0', react: '^16.14.0' },
};

export const component = `import React from 'react';

export const Greeting = ({ name }) => <h1>Hello, {name}</h1>;
`;

/** A file with one test that converts. */
export const simpleTest = `import React from 'react';
import { mount } from 'enzyme';
import { Greeting } from './Greeting';

it('greets', () => {
  const wrapper = mount(<Greeting name="Ada" />);
  expect(wrapper.find('h1').text()).toBe('Hello, Ada');
});
`;

/** The same, with a second test that stays on Enzyme: its wrapper goes into a package. */
export const mixedTest = `import { audit } from 'some-audit';
${simpleTest}
it('passes the audit', () => {
  const wrapper = mount(<Greeting name="Bo" />);
  expect(audit(wrapper)).toEqual([]);
});
`;

export function git(root: string, ...words: string[]): string {
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false', 'core.autocrlf=false'];
  return execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...words], {
    cwd: root,
    encoding: 'utf8',
  });
}

export function commit(root: string): void {
  git(root, 'add', '--all');
  git(root, 'commit', '--quiet', '--allow-empty', '--message', 'Save');
}

/** A git repository with a package, `src/Greeting.js` and these files, all committed. */
export function repository(files: Files): string {
  const root = temporaryProject({ 'package.json': manifest, 'src/Greeting.js': component, ...files });
  git(root, 'init', '--quiet', '--initial-branch=main');
  commit(root);
  return root;
}

export interface Outcome {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export const plainEnvironment = {
  ...process.env,
  FORCE_COLOR: undefined,
  NO_COLOR: undefined,
  GITHUB_ACTIONS: undefined,
};

/** Runs the built command as a process. */
export function run(cwd: string, words: readonly string[] = [], env: NodeJS.ProcessEnv = {}): Outcome {
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...words], {
    cwd,
    encoding: 'utf8',
    env: { ...plainEnvironment, ...env },
    maxBuffer: Infinity,
  });
  return { status, stdout, stderr };
}

export function reportOf(cwd: string, ...words: string[]): Report {
  return JSON.parse(run(cwd, [...words, '--report', '-']).stdout);
}

export const read = (root: string, name: string): string => readFileSync(join(root, name), 'utf8');

/** Every file of a project, byte for byte. */
export function tree(root: string): Record<string, string> {
  const names = fastGlob.sync('**', {
    cwd: root,
    dot: true,
    followSymbolicLinks: false,
    ignore: ['.git', 'node_modules'],
  });
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(root, name), 'latin1')]));
}
