import { describe, expect, it } from 'vitest';
import { describeModel } from '../../src/model/describe.js';
import { manifest } from '../cli/command.js';
import { analysisOf, mounted } from '../convert/converting.js';

const withChai = {
  'package.json': { ...manifest, devDependencies: { ...manifest.devDependencies, 'chai-enzyme': '^1.0.0-beta.1' } },
};

function linesOf(tests: string): string[] {
  const { source, model } = analysisOf(tests, withChai);
  return describeModel(source, model).trimEnd().split('\n');
}

/** The steps after the render. A claim of `true` or `false` is the same with and without that word as its argument. */
const stepsOf = (statements: string): string[] =>
  linesOf(mounted(statements))
    .slice(4)
    .map((line) => line.trim().replace(/(true|false) \1$/, '$1'));

it('prints a test as steps that name the steps which they take their wrappers from', () => {
  const test = mounted(`wrapper.find('button').simulate('click');\n  expect(wrapper.text()).toContain('Draft');`);
  expect(linesOf(test).join('\n')).toMatchInlineSnapshot(`
    "test 0
      #0 render call(<Editor onSave={onSave} />)
      #1 pass #0
      #2 carried wrapper from #0
      #3 lookup #2 find('button')
      #4 act #3 simulate('click')
      #5 carried wrapper from #0
      #6 read #5 text()
      #7 assert #6 contain 'Draft'"
  `);
});

describe('spellings that mean the same', () => {
  it.each([
    {
      steps: ["#3 lookup #2 find('h2')", '#4 read #3 text()', "#5 assert #4 equal 'Draft'"],
      spellings: [
        "expect(wrapper.find('h2').text()).toBe('Draft')",
        "expect(wrapper.find('h2')).toHaveText('Draft')",
        "expect(wrapper.find('h2')).to.have.text('Draft')",
        "wrapper.find('h2').should.have.text('Draft')",
      ],
    },
    {
      steps: ["#3 lookup #2 find('h2')", '#4 read #3 exists()', '#5 assert #4 true'],
      spellings: [
        "expect(wrapper.find('h2').exists()).toBe(true)",
        "expect(wrapper.exists('h2')).toEqual(true)",
        "expect(wrapper.find('h2')).toExist()",
        "expect(wrapper).toContainMatchingElement('h2')",
        "expect(wrapper.find('h2')).to.exist",
        "expect(wrapper).to.have.descendants('h2')",
      ],
    },
    {
      steps: ["#3 lookup #2 find('a')", '#4 read #3 exists()', '#5 assert #4 not true'],
      spellings: [
        "expect(wrapper.find('a').exists()).not.toBe(true)",
        "expect(wrapper.find('a')).not.toExist()",
        "expect(wrapper).to.not.have.descendants('a')",
      ],
    },
    {
      steps: ["#3 lookup #2 find('li')", '#4 read #3 list()', '#5 assert #4 length 2'],
      spellings: [
        "expect(wrapper.find('li')).toHaveLength(2)",
        "expect(wrapper).toContainMatchingElements(2, 'li')",
        "expect(wrapper).to.have.exactly(2).descendants('li')",
      ],
    },
    {
      steps: ['#3 lookup #2 find(Hint)', "#4 read #3 prop('text')", "#5 assert #4 deepEqual 'Be brief'"],
      spellings: [
        "expect(wrapper.find(Hint).prop('text')).toEqual('Be brief')",
        "expect(wrapper.find(Hint).props().text).toEqual('Be brief')",
        "expect(wrapper.find(Hint)).toHaveProp('text', 'Be brief')",
      ],
    },
    {
      steps: ["#3 lookup #2 find('button')", "#4 act #3 handler('onClick')"],
      spellings: [
        "wrapper.find('button').prop('onClick')()",
        "wrapper.find('button').props().onClick()",
        "wrapper.find('button').invoke('onClick')()",
      ],
    },
  ])('lower to the same steps: $spellings.0', ({ steps, spellings }) => {
    for (const spelling of spellings)
      expect(
        stepsOf(`${spelling};`).map((step) => step.replaceAll('"', "'")),
        spelling,
      ).toEqual(steps);
  });

  it("keep what differs: jest-enzyme compares a prop's contents, and chai-enzyme its identity", () => {
    expect(stepsOf("expect(wrapper).toHaveProp('onSave', onSave);").at(-1)).toBe('#4 assert #3 deepEqual onSave');
    expect(stepsOf("expect(wrapper).to.have.prop('onSave', onSave);").at(-1)).toBe('#4 assert #3 equal onSave');
  });
});

describe('a wrapper that travels', () => {
  it('is followed into a helper and out of it', () => {
    expect(
      stepsOf("const titleOf = (root) => root.find('h2');\n  expect(titleOf(wrapper).text()).toBe('Draft');"),
    ).toEqual([
      "#3 lookup #2 find('h2')",
      '#4 pass #3',
      '#5 carried wrapper from #0',
      '#6 pass #5',
      '#7 carried titleOf() from #3',
      '#8 read #7 text()',
      "#9 assert #8 equal 'Draft'",
    ]);
  });

  it('has an origin for each caller of a helper', () => {
    const { model } = analysisOf(`const textOf = (root) => root.text();
it('mounts', () => { expect(textOf(mount(<Editor />))).toContain('Draft'); });
it('is shallow', () => { expect(textOf(shallow(<Editor />))).toContain('Draft'); });`);
    const renders = model.steps.filter(({ kind }) => kind === 'render').map(({ id }) => id);
    expect(renders).toHaveLength(2);
    expect(model.steps.flatMap((step) => (step.kind === 'carried' ? [step.origins] : []))).toEqual([renders]);
  });

  it('gives the steps of a hook to each test that it runs for, and to no other', () => {
    const { model } = analysisOf(`describe('with a hook', () => {
  let wrapper;
  beforeEach(() => { wrapper = mount(<Editor />); });
  it('one', () => { wrapper.unmount(); });
  it('two', () => { wrapper.update(); });
});
it('apart', () => { shallow(<Editor />); });
it('without Enzyme', () => { expect([1].find(Boolean)).toBe(1); });`);
    const renders = model.tests.map(({ steps }) => steps.filter((id) => model.steps[id]?.kind === 'render'));
    expect(model.tests.map(({ block }) => block.index)).toEqual([0, 1, 2]);
    expect(renders.map(({ length }) => length)).toEqual([1, 1, 1]);
    expect(renders[1]).toEqual(renders[0]);
    expect(renders[2]).not.toEqual(renders[0]);
  });
});

it("takes no method of an array for Enzyme's", () => {
  expect(stepsOf("expect(['a'].filter(Boolean).at(0)).toBe('a');")).toEqual([]);
});

it('marks a wrapper that leaves for code which it cannot see', () => {
  expect(linesOf(mounted("require('some-audit').audit(wrapper);")).at(-1)).toMatch(/^ +#\d+ opaque /);
});

describe('what a test does besides using Enzyme', () => {
  const activitiesOf = (tests: string): string[][] =>
    analysisOf(tests).model.tests.map(({ activities }) => [...activities]);

  it('is seen inside a helper, for the tests that call it', () => {
    const [calling, other] = activitiesOf(`const expectSaved = (spy) => expect(spy).toHaveBeenCalledWith(1);
it('calls it', () => { mount(<Editor />); expectSaved(jest.fn()); });
it('does not', () => { mount(<Editor />); });`);
    expect(calling).toContain('readsArguments');
    expect(other).toEqual([]);
  });

  it('is not read from comments, titles or strings', () => {
    expect(
      activitiesOf(`it('expect(spy).toHaveBeenCalledWith(1)', () => {
  // expect(spy).toHaveBeenCalledWith(event.target)
  mount(<Editor title="spy.mock.calls" />);
});`),
    ).toEqual([[]]);
  });
});
