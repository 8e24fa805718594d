import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { convertProject } from '../../src/index.js';
import { temporaryProject } from '../project/temporary-project.js';
import { projectWith, runnerNames, type RunnerName } from './projects.js';

async function listening(): Promise<{ port: number; connections: () => number }> {
  let connections = 0;
  const server = createServer((socket) => socket.destroy(void connections++));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return { port: (server.address() as AddressInfo).port, connections: () => connections };
}

const componentsFor = (data: string, port: number): string => `import React from 'react';
import fs from 'fs';
import { execFile } from 'child_process';
import { connect } from 'net';
const at = (name) => ${JSON.stringify(data)} + '/' + name;
const useOnce = (work) => React.useEffect(() => void work(), []);

const Sweeper = () => (useOnce(() => fs.promises.readFile(at('kept')).then(() => fs.promises.rm(at('kept'))).catch(() => {})), null);
const Starter = () => (useOnce(() => execFile(process.execPath, ['-e', 'fs.writeFileSync(process.argv[1], "")', at('started')])), null);
const Caller = () => (useOnce(() => connect(${port}, '127.0.0.1').on('error', () => {})), null);
const children = { sweeper: Sweeper, starter: Starter, caller: Caller };
export const Page = ({ child }) => <main><h1>Page</h1>{React.createElement(children[child])}</main>;

export function Logger({ isSure }) {
  const press = () => {
    fs.appendFileSync(at('log'), 'x');
    if (isSure) fs.rename(at('kept'), at('moved'), () => {});
  };
  return <button onClick={press}>Press</button>;
}

export function Stamp() {
  React.useEffect(() => fs.writeFileSync(at('stamp'), ''), []);
  return <p>Stamp</p>;
}
`;

const head = `import React from 'react';
import { strictEqual } from 'assert';
import fs from 'fs';
import os from 'os';
import { mount, shallow } from 'enzyme';
import { Logger, Page, Stamp } from './parts';
`;

const tests = `${head}
${['sweeper', 'starter', 'caller']
  .map(
    (child) => `it('${child}', () => { strictEqual(shallow(<Page child="${child}" />).find('h1').text(), 'Page'); });`,
  )
  .join('\n')}
it('logs', () => { const page = mount(<Logger isSure={false} />); page.find('button').simulate('click'); strictEqual(page.text(), 'Press'); });
it('has a folder of its own', () => {
  const folder = fs.mkdtempSync(os.tmpdir() + '/own-');
  fs.writeFileSync(folder + '/note', mount(<Logger />).text());
  strictEqual(fs.readFileSync(folder + '/note', 'utf8'), 'Press');
  fs.rmSync(folder, { recursive: true });
});
it('stamp', () => { strictEqual(shallow(<Stamp />).text(), 'Stamp'); });
`;

const ignoring: Record<RunnerName, object> = {
  jest: { testCommand: 'jest --testPathIgnorePatterns src/live.test.jsx --silent' },
  vitest: { testCommand: 'vitest --exclude src/live.test.jsx' },
  mocha: { testCommand: 'mocha --ignore src/live.test.jsx' },
};

it.each(runnerNames)('under %s, has no effect that the Enzyme tests did not have', async (runner) => {
  const data = join(temporaryProject({}), 'data');
  mkdirSync(data);
  writeFileSync(join(data, 'kept'), 'mine');
  const server = await listening();
  const root = projectWith(runner, {
    'src/parts.jsx': componentsFor(data, server.port),
    'src/a.test.jsx': tests,
    'src/live.test.jsx': `${head}it('is ignored', () => { mount(<Stamp />); });\n`,
  });

  const { report } = await convertProject({
    cwd: root,
    paths: ['src'],
    force: true,
    verify: true,
    ...ignoring[runner],
  });

  expect(readdirSync(data).sort()).toEqual(['kept', 'log']);
  expect(readFileSync(join(data, 'kept'), 'utf8')).toBe('mine');
  expect(server.connections()).toBe(0);
  const results = report.files.flatMap((file) => file.tests);
  expect(
    results.map(({ name, verdict, helperUse, findings }) => [name, verdict, helperUse?.why ?? findings[0]?.why]),
  ).toEqual([
    ['sweeper', 'verified', `A real render tries to delete ${join(data, 'kept')}`],
    ['starter', 'verified', expect.stringMatching(/^A real render tries to run node \(\S{8}\)$/)],
    ['caller', 'verified', `A real render tries to connect to 127.0.0.1:${server.port}`],
    ['logs', 'verified', undefined],
    ['has a folder of its own', 'verified', undefined],
    ['stamp', undefined, `It tried to write ${join(data, 'stamp')}, which the Enzyme tests of its file did not.`],
    ['is ignored', 'failed-before', expect.stringContaining('does not run this file')],
  ]);
});
