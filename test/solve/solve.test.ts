import { identifier } from '@babel/types';
import { describe, expect, it } from 'vitest';
import type { ConvertOptions } from '../../src/model/conversion.js';
import { levels, type Origin } from '../../src/model/needs.js';
import type { Site } from '../../src/model/steps.js';
import { Forms } from '../../src/solve/forms.js';
import { plainTier, type Problem } from '../../src/solve/index.js';
import { originOf } from '../../src/transforms/rule-context.js';
import { analysisOf, conversionOf, mounted, solutionOf } from '../convert/converting.js';

/** Where each test ends: `plain`, `helper`, or the patterns that keep it on Enzyme. */
function placesOf(tests: string, options?: Partial<ConvertOptions>, verification?: Problem['verification']): string[] {
  const analysis = analysisOf(tests);
  const { tiers, left } = solutionOf(analysis, options, verification);
  return analysis.model.tests.map(({ block }) => {
    expect(tiers.has(block)).toBe(!left.has(block));
    const patterns = left.get(block)?.map(({ pattern }) => pattern);
    return patterns?.join() ?? (tiers.get(block) === plainTier ? 'plain' : 'helper');
  });
}

const threeTests = (root: string): string => `
it('is plain', () => { expect(${root}.find('h2').text()).toBe('Draft'); });
it('reads a prop', () => { expect(${root}.find(Hint).prop('tone')).toEqual({ level: 1 }); });
it('prints', () => { expect(${root}.debug()).toContain('Draft'); });
`;

const apart = threeTests('mount(<Editor />)');

describe('tiers', () => {
  it.each([
    ['nothing', apart],
    ['a set-up function', `const setup = () => mount(<Editor />);${threeTests('setup()')}`],
    [
      'a hook',
      `describe('Editor', () => {
let wrapper;
beforeEach(() => { wrapper = mount(<Editor />); });${threeTests('wrapper')}});`,
    ],
  ])('are given to each test by itself, where the tests share %s', (_, tests) => {
    expect(placesOf(tests)).toEqual(['plain', 'helper', 'debug']);
    expect(conversionOf(tests).tests.map(({ isPlain }) => isPlain)).toEqual([true, false, undefined]);
  });

  it('leave a function as it is for a `describe` that uses Enzyme and has no test', () => {
    const setup = 'const setup = () => mount(<Editor />);';
    const check = "expect(setup().find('h2').text()).toBe('Draft');";
    const { output, tests } = conversionOf(
      `${setup}\nit('is plain', () => { ${check} });\ndescribe('a slip', () => { ${check} });`,
    );
    expect(tests.map(({ isPlain }) => isPlain)).toEqual([true]);
    expect(output).toContain(setup);
    expect(output).toContain(`describe('a slip', () => { ${check} });`);
  });

  it('take a whole test to the helper file for one step, and say which', () => {
    const test = mounted("expect(wrapper.find('h2').text()).toBe('Draft');\n  expect(wrapper.props()).toBeTruthy();");
    expect(conversionOf(test).tests[0]?.helperUse?.code).toBe('expect(wrapper.props()).toBeTruthy()');
  });

  it('end before the helper file under `idiomaticOnly`', () => {
    expect(placesOf(apart, { idiomaticOnly: true }).slice(0, 2)).toEqual(['plain', 'not-idiomatic']);
  });

  it('follow the bans of each test', () => {
    const twice = "it('is plain', () => { expect(mount(<Editor />).find('h2').text()).toBe('Draft'); });\n".repeat(2);
    expect(placesOf(twice, {}, { bans: new Map([[1, new Set(['query', 'dom'] as const)]]) })).toEqual([
      'plain',
      'helper',
    ]);
  });
});

describe('a need that cannot be met', () => {
  it('gives way to the next candidate: nothing is awaited in a function that cannot wait', () => {
    const click = "wrapper.find('button').simulate('click')";
    expect(conversionOf(mounted(`${click};`)).output).toContain('await user.click(');
    const { output } = conversionOf(mounted(`queueMicrotask(() => ${click});`));
    expect(output).toContain('fireEvent.click(');
    expect(output).not.toContain('await');
  });

  it('leaves the whole test, with every reason', () => {
    const test = mounted("expect(wrapper.debug()).toContain('Draft');\n  require('some-audit').audit(wrapper);");
    const [{ before, after, findings }] = conversionOf(test).tests as [ReturnType<typeof conversionOf>['tests'][0]];
    expect(after).toBe(before);
    expect(findings.map(({ line }) => line)).toEqual([7, 8]);
  });

  it('in a helper leaves the tests that call it, and no others', () => {
    expect(
      placesOf(`const print = (root) => root.debug();
it('calls it', () => { expect(print(mount(<Editor />))).toContain('Draft'); });
it('does not', () => { expect(mount(<Editor />).text()).toContain('Draft'); });`),
    ).toEqual(['debug', 'plain']);
  });
});

it('leaves a test that a run rolled back', () => {
  const rollbacks = new Map([[0, { pattern: 'rolled-back', cause: 'It threw.' } as const]]);
  expect(placesOf(apart, {}, { rollbacks })).toEqual(['rolled-back', 'helper', 'debug']);
});

it('takes no form that needs a judge where the tests will not run', () => {
  const analysis = analysisOf(threeTests('shallow(<Editor />)'));
  const chosen = solutionOf(analysis).groups.flatMap(({ choices }) => [...choices.values()]);
  expect(chosen).not.toEqual([]);
  expect(chosen.flatMap(({ needs }) => needs.filter(({ is }) => is === 'judge'))).toEqual([]);
});

describe('the form of a wrapper in a variable', () => {
  function formOf(uses: string) {
    const analysis = analysisOf(mounted(`const found = wrapper.find('button');\n  ${uses}`));
    const { ctx } = solutionOf(analysis).groups[0]!;
    const lookup = analysis.model.steps.find(({ kind }) => kind === 'lookup')!;
    return ctx.formOf(originOf(ctx.facts.visits(lookup.node)[0]!.wrapper));
  }

  const [read, count] = ["expect(found.text()).toBe('Save');", 'expect(found.length).toBeLessThan(3);'];

  it('is the least that serves its uses', () => {
    expect(formOf(read)).toMatchObject({ count: 'one', asNodes: false });
  });

  it('grows to serve them all, in whichever order they come', () => {
    expect(formOf(`${read}\n${count}`)).toMatchObject({ count: 'all', asNodes: false });
    expect(formOf(`${count}\n${read}`)).toEqual(formOf(`${read}\n${count}`));
  });
});

describe('forms', () => {
  const origin = (part: Origin['part']): Origin => ({ site: identifier('wrapper'), part });
  const reader = { id: 0 } as Site;

  it('only grow, and send their readers back to choose again only when they do', () => {
    const [forms, found] = [new Forms(levels.plain), origin('found')];
    forms.read(found, reader);
    expect([...forms.raise(found, { count: 'all' })]).toEqual([reader]);
    expect([...forms.raise(found, { count: 'one', asNodes: false })]).toEqual([]);
    expect(forms.read(found, undefined).count).toBe('all');
  });

  it('are one for wrappers that meet, and hold nodes where a root meets a part', () => {
    const [forms, root, found] = [new Forms(levels.plain), origin('root'), origin('found')];
    forms.unite([root, found]);
    forms.raise(found, { isFrozen: true });
    expect(forms.read(root, undefined)).toMatchObject({ isFrozen: true, asNodes: true });
  });
});
