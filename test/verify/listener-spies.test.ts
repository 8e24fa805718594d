import { join } from 'node:path';
import { expect, it } from 'vitest';
import { convertProject } from '../../src/index.js';
import { jestProject, packageWith } from '../fixtures/project.js';
import { runTests } from '../fixtures/runners.js';
import { writeFiles } from '../project/temporary-project.js';

const ruler = `import React from 'react';
export class Ruler extends React.Component {
  measure = () => this.props.onMeasure();
  componentDidMount() {
    this.measure();
    window.addEventListener('resize', this.measure);
  }
  componentWillUnmount() {
    window.removeEventListener('resize', this.measure);
  }
  render() {
    return <hr />;
  }
}
`;

const tests = `import React from 'react';
import { shallow } from 'enzyme';
import { Ruler } from './Ruler';

describe('Ruler', () => {
  const onMeasure = jest.fn();
  let wrapper;
  let add;

  beforeEach(() => {
    add = jest.spyOn(window, 'addEventListener');
    wrapper = shallow(<Ruler onMeasure={onMeasure} />);
  });

  afterEach(() => jest.restoreAllMocks());

  it('adds any listener', () => {
    expect(add).toHaveBeenCalled();
  });

  it('removes any listener', () => {
    const remove = jest.spyOn(global, 'removeEventListener').mockImplementation(() => {});
    wrapper.unmount();
    expect(remove).toHaveBeenCalled();
  });

  it('is asked by the name of the function', () => {
    expect(window.addEventListener).toBeCalled();
  });

  it('listens for a resize', () => {
    expect(add).toHaveBeenCalledWith('resize', expect.any(Function));
  });

  it('measures', () => {
    expect(onMeasure).toHaveBeenCalled();
  });
});
`;

const root = packageWith(jestProject);

it.each([false, true])(
  'keeps a check of a listener spy able to fail, with verify %s',
  async (verify) => {
    writeFiles(join(root, 'src'), { 'Ruler.jsx': ruler, 'Ruler.test.jsx': tests });
    const { report } = await convertProject({ cwd: root, paths: ['src'], force: true, verify });
    const unnamed = ['adds any listener', 'removes any listener', 'is asked by the name of the function'].map(
      (name) => `Ruler ${name}`,
    );
    const left = report.files[0].tests.filter(({ outcome }) => outcome === 'left');
    expect(left.map(({ name, findings }) => [name, findings[0].pattern])).toEqual(
      unnamed.map((name) => [name, 'shallow-listeners']),
    );
    expect((await runTests(root, 'jest')).failed).toEqual([]);

    writeFiles(join(root, 'src'), { 'Ruler.jsx': ruler.replaceAll(/window\..*/g, '') });
    const { failed } = await runTests(root, 'jest');
    expect(failed.map(({ name }) => name).sort()).toEqual([...unnamed, 'Ruler listens for a resize'].sort());
  },
  120_000,
);
