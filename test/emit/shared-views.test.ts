import { expect, it } from 'vitest';
import { conversionOf } from '../convert/converting.js';

const withReset = (value: string): string =>
  conversionOf(`let wrapper;
beforeEach(() => {
  wrapper = mount(<p>Saved</p>);
});
afterEach(() => {
  wrapper = ${value};
});
it('says so', () => {
  expect(wrapper.html()).toContain('Saved');
});`).output;

it.each(['null', 'undefined'])('takes no container out of %s', (value) => {
  expect(withReset(value)).toContain('({ container } = render(<p>Saved</p>));');
  expect(withReset(value)).toContain(`  container = ${value};`);
});

it('keeps the whole view where it may be given something else', () => {
  expect(withReset('false')).toContain('view.container.innerHTML');
});
