import { join } from 'node:path';
import { analyseFile, convertFile } from '../../src/convert/index.js';
import { helperCopyOf } from '../../src/convert/helper-copy.js';
import { defaultOptions, type ConvertOptions, type FileConversion } from '../../src/model/conversion.js';
import { environmentOf } from '../../src/project/project.js';
import type { Analysis } from '../../src/solve/analysis.js';
import { solve, type Problem, type Solution } from '../../src/solve/index.js';
import { manifest } from '../cli/command.js';
import { temporaryProject, type Files } from '../project/temporary-project.js';

const editor = `import React from 'react';

export const Hint = ({ text }) => <small>{text}</small>;

export class Editor extends React.Component {
  state = { isOpen: true };

  render() {
    const { title = 'Draft', onSave, onRename } = this.props;
    return (
      <div className="editor">
        <h2>{title}</h2>
        <Hint text="Be brief" tone={{ level: 1 }} />
        <ul>
          <li>One</li>
          <li>Two</li>
        </ul>
        <input aria-label="Name" onChange={onRename} />
        <button className="save" onClick={onSave}>Save</button>
      </div>
    );
  }
}
`;

const imports = `import React from 'react';
import { mount, shallow } from 'enzyme';
import { Editor, Hint } from './Editor';
`;

/** One test that mounts an `Editor` as `wrapper`, and goes on with these statements. */
export const mounted = (statements: string): string => `it('works', () => {
  const wrapper = mount(<Editor onSave={onSave} />);
  ${statements}
});
const onSave = jest.fn();
`;

/** Analyses tests of `Editor` in a package of their own. The imports are added. */
export function analysisOf(tests: string, files: Files = {}, extension = 'jsx'): Analysis {
  const root = temporaryProject({ 'package.json': manifest, 'Editor.jsx': editor, ...files });
  const path = join(root, `Editor.test.${extension}`);
  return analyseFile({ path, text: `${imports}\n${tests}` }, environmentOf(path));
}

export const solutionOf = (
  analysis: Analysis,
  options: Partial<ConvertOptions> = {},
  verification?: Problem['verification'],
): Solution =>
  solve({
    analysis,
    options: { ...defaultOptions, ...options },
    verification,
    helperCopyOf: (path, kind) => helperCopyOf(analysis.environment, path, kind),
  });

export const conversionOf = (tests: string, options: Partial<ConvertOptions> = {}): FileConversion =>
  convertFile(analysisOf(tests), { ...defaultOptions, ...options });
