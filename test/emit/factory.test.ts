import { join } from 'node:path';
import { expect, it } from 'vitest';
import { convertSource } from '../../src/index.js';
import { manifest } from '../cli/command.js';
import { temporaryProject } from '../project/temporary-project.js';

const note = 'export class Note extends React.Component { render() { return <p>Hi</p>; } }';

/** A set-up function that one plain test and one on the helper file share. */
async function outputOf(render: string, comment = ''): Promise<string> {
  const root = temporaryProject({ 'package.json': manifest, 'Note.tsx': `import React from 'react';\n${note}` });
  const text = `import React from 'react';
import { mount, ReactWrapper } from 'enzyme';
import { Note } from './Note';

const setup = (title: string) => {
  const onSave = jest.fn();${comment}
  const onClose = jest.fn();
  const wrapper = ${render};
  return { wrapper: wrapper as ReactWrapper, onSave, onClose };
};

it('greets', () => expect(setup('A').wrapper.find('p').text()).toBe('Hi'));
it('has a title', () => expect(setup('B').wrapper.props()).toEqual({ title: 'B' }));
`;
  return (await convertSource(text, { path: join(root, 'Note.test.tsx') })).output;
}

it('writes a set-up function once, and gives it the renderer', async () => {
  const output = await outputOf('mount(<Note title={title} />)', ' // render(), then renderComponent()');
  expect(output).toContain('<View extends RenderResult>(renderer: (ui: React.ReactElement) => View)');
  expect(output).toContain('const view = renderer(<Note title={title} />);');
  expect(output).toContain('view as View');
  expect(output).toContain('// render(), then renderComponent()');
  expect(output).toContain('const setup = setupWith(render);\nconst setupTracked = setupWith(renderComponent);');
});

it("types the renderer's options where the set-up function gives some", async () => {
  const output = await outputOf('mount(<Note />, { wrappingComponent: React.StrictMode })');
  expect(output).toContain('(ui: React.ReactElement, options?: object) => View');
});
