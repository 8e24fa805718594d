// A shallow `simulate` passes the handler nothing, and a real click passes it an event. A test that compares the
// handler's arguments can tell the two apart.
import { expect, it } from 'vitest';
import { conversionOf } from './converting.js';

/** What the click becomes, in a test that goes on with these statements. */
function clickBefore(statements: string, helpers = ''): string | undefined {
  const { tests } = conversionOf(`it('saves', () => {
  const onSave = jest.fn();
  const wrapper = shallow(<Editor onSave={onSave} />);
  wrapper.find('button').simulate('click');
  ${statements}
});
${helpers}`);
  return tests[0]?.after.split('\n').find((line) => /click/i.test(line));
}

const compared = 'expect(onSave).toHaveBeenCalledWith();';
const called = 'expect(onSave).toHaveBeenCalled();';

it('makes a real click only where the test does not compare arguments', () => {
  expect(clickBefore(called)).toContain('.click(');
  expect(clickBefore(compared)).toContain("'onClick'");
});

it('does not mind a comment that mentions a matcher', () => {
  expect(clickBefore(`// ${compared}\n  ${called}`)).toBe(clickBefore(called));
});

it('minds a matcher inside a helper function', () => {
  const helper = `function expectSaved(onSave) { ${compared} }`;
  expect(clickBefore('expectSaved(onSave);', helper)).toBe(clickBefore(compared));
});
