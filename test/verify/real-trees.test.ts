import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { convertProject, type TestReport } from '../../src/index.js';
import { jestProject, packageWith } from '../fixtures/project.js';
import { runTests } from '../fixtures/runners.js';
import { writeFiles } from '../project/temporary-project.js';

const components = `import React from 'react';
export class Hint extends React.Component {
  componentDidMount() {
    document.getElementById(this.props.target).title = 'More';
  }
  render() {
    return null;
  }
}
export const Tag = ({ children }) => <mark>#{children}</mark>;
export const Card = ({ name, data }) => (
  <section id="card">
    <h2>{name}</h2>
    <Tag data={data}>new</Tag>
    <Hint target="card" />
  </section>
);
export const List = ({ size }) => <ul>{Array.from({ length: size }, (_, at) => <Tag key={at}>{at}</Tag>)}</ul>;
`;

const head = `import React from 'react';
import { shallow } from 'enzyme';
import { Card, List, Tag } from './Card';
`;

const single = `${head}
it('has a tag', () => {
  const wrapper = shallow(<Card name="Tea" />);
  expect(wrapper.find(Tag).render().text()).toBe('#new');
});

it('has many tags', () => {
  expect(shallow(<List size={3000} />).find(Tag)).toHaveLength(3000);
});
`;

const shared = `${head}
describe('a card', () => {
  const wrapper = shallow(<Card name="Tea" data={{ id: 1 }} />);
  const heading = wrapper.find('h2');

  describe('has', () => {
    it('a name', () => {
      expect(heading.text()).toBe('Tea');
    });

    it('an id', () => {
      expect(wrapper.find('section').prop('id')).toBe('card');
    });
  });

  it('takes another name', () => {
    wrapper.setProps({ name: 'Milk', data: { id: 2 } });
    expect(wrapper.find(Tag).key()).toBe(null);
  });

  it('hands on its data', () => {
    expect(wrapper.find(Tag).prop('data')).toEqual({ id: 2 });
    expect(wrapper.find(Tag).key()).toBe(null);
  });
});
`;

const root = packageWith(jestProject);
let converted: Map<string, TestReport>;

beforeAll(async () => {
  writeFiles(root, { 'src/Card.jsx': components, 'src/single.test.jsx': single, 'src/shared.test.jsx': shared });
  const { report } = await convertProject({ cwd: root, paths: ['src'], force: true, verify: true });
  converted = new Map(report.files.flatMap(({ tests }) => tests.map((test) => [test.name, test])));
}, 120_000);

it('reads the text of a part from the one real tree, in which a child looks into the document', () => {
  const { after, isPlain } = converted.get('has a tag')!;
  expect(isPlain).toBe(true);
  expect(after.match(/render\(/g)).toHaveLength(1);
});

it('does not render a very large tree for real', () => {
  expect(converted.get('has many tags')).toMatchObject({
    verdict: 'verified',
    helperUse: { why: expect.stringContaining('more than 2000 nodes') },
  });
});

it('renders in each copy of a suite only what its own tests need', () => {
  const text = readFileSync(join(root, 'src/shared.test.jsx'), 'utf8');
  expect(text.match(/describe\('a card'/g)).toHaveLength(2);
  expect(text.match(/\brender\w*\(</g)).toEqual(['render(<', 'renderShallow(<']);
  expect(text.match(/ByRole\('heading'/g)).toHaveLength(1);
});

it('keeps these tests able to fail', async () => {
  writeFiles(root, { 'src/Card.jsx': components.replace('<mark>#', '<mark>').replace('<h2>{name}', '<h2>') });
  expect((await runTests(root, 'jest')).failed).toHaveLength(2);
}, 60_000);
