import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../src/emit/edits.js';
import { Printer } from '../../src/emit/print.js';
import { Style } from '../../src/emit/style.js';
import type { RuleId } from '../../src/model/rules.js';
import { mark } from '../../src/model/names.js';
import { depths } from '../../src/model/needs.js';
import { endOf, startOf } from '../../src/syntax/ast.js';
import { candidatesFor } from '../../src/transforms/index.js';
import { analysisOf, mounted, solutionOf } from '../convert/converting.js';

interface Candidate {
  readonly text: string;
  readonly depth: number;
  readonly needs: readonly string[];
}

/** Gives a function that asks the strategies for the forms of a test's last step. */
function askerFor(statements: string, banned: readonly RuleId[] = []): () => Candidate[] {
  const analysis = analysisOf(mounted(statements));
  const { source, model } = analysis;
  const { ctx } = solutionOf(analysis).groups[0]!;
  const printer = new Printer(source, new Style(source.text));
  const allows: typeof ctx.allows = (rule, node) => !banned.includes(rule) && ctx.allows(rule, node);
  return () =>
    Array.from(candidatesFor({ ...ctx, allows }, model.sites.at(-1)!), (code) => ({
      text: printer
        .print(code, (node, edits) => applyEdits(source.text, edits, startOf(node), endOf(node)))
        .replaceAll(mark, ''),
      depth: code.depth,
      needs: code.needs.map(({ is }) => is),
    }));
}

const candidatesOf = (statements: string, ...banned: RuleId[]): Candidate[] => askerFor(statements, banned)();

const click = "wrapper.find('button').simulate('click');";

describe('a click', () => {
  it('is offered as user-event, then as fireEvent, and last through the helper file', () => {
    const candidates = candidatesOf(click);
    expect(candidates[0]).toEqual({
      text: "await user.click(screen.getByRole('button', { name: 'Save' }))",
      depth: depths.query,
      needs: ['await'],
    });
    expect(candidates[1]).toMatchObject({ text: expect.stringMatching(/^fireEvent\.click\(/), needs: [] });
    expect(candidates.at(-1)).toMatchObject({ depth: depths.inside, needs: expect.arrayContaining(['helper']) });
  });

  it('starts at fireEvent where user-event is banned', () => {
    expect(candidatesOf(click, 'user-event')[0]?.text).toMatch(/^fireEvent\.click\(/);
  });

  it('has no query where queries are banned', () => {
    const candidates = candidatesOf(click, 'query');
    expect(candidates[0]?.text).toContain("querySelector('button')");
    expect(candidates.filter(({ text }) => text.includes('ByRole'))).toEqual([]);
  });

  it('has only forms of the helper file where the DOM is banned too', () => {
    expect(new Set(candidatesOf(click, 'user-event', 'query', 'dom').map(({ depth }) => depth))).toEqual(
      new Set([depths.inside]),
    );
  });
});

describe('an assertion', () => {
  it("is offered with jest-dom's matcher first, which it says it needs, and then without", () => {
    const [first, ...others] = candidatesOf("expect(wrapper.find('button').hasClass('save')).toBe(true);");
    expect(first).toMatchObject({ text: expect.stringMatching(/\.toHaveClass\('save'\)$/), needs: ['feature'] });
    expect(others.some(({ needs }) => needs.length === 0)).toBe(true);
  });

  it("in Chai's style is never offered with a matcher of Jest", () => {
    const candidates = candidatesOf("expect(wrapper.find('h2').exists()).to.equal(true);");
    expect(candidates).not.toEqual([]);
    for (const { text, needs } of candidates) {
      expect(text).toMatch(/\)\.to\./);
      expect(needs).not.toContain('feature');
    }
  });

  it('that something is absent looks for what Enzyme looked for, in every form', () => {
    const candidates = candidatesOf("expect(wrapper.find('.warning').exists()).toBe(false);");
    expect(candidates).not.toEqual([]);
    for (const { text } of candidates) expect(text).toContain('warning');
  });

  it('on a prop that the DOM does not show needs the helper file, in every form', () => {
    const candidates = candidatesOf("expect(wrapper.find(Hint).prop('tone')).toEqual({ level: 1 });");
    expect(candidates).not.toEqual([]);
    for (const { needs } of candidates) expect(needs).toContain('helper');
  });
});

it('offers nothing in place of `update()`', () => {
  expect(candidatesOf('wrapper.update();')[0]).toEqual({ text: 'undefined', depth: depths.query, needs: [] });
});

describe.each([
  click,
  "wrapper.find('button').props().onClick();",
  "wrapper.find('input').simulate('change', { target: { value: 'Ada' } });",
  "wrapper.setProps({ title: 'Final' });",
  "expect(wrapper.find('h2').exists()).toBe(true);",
  "expect(wrapper.find('li')).toHaveLength(2);",
  "expect(wrapper.find(Hint).prop('text')).toBe('Be brief');",
])('the forms of %s', (statement) => {
  it('come with the best depth first', () => {
    const given = candidatesOf(statement).map(({ depth }) => depth);
    expect(given).not.toEqual([]);
    expect(given).toEqual(given.toSorted((one, other) => one - other));
  });

  it('are the same when they are asked for again', () => {
    const ask = askerFor(statement);
    expect(ask()).toEqual(ask());
  });
});
