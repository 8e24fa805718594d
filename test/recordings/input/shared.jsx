import { mount } from 'enzyme';

export function itHasText(element, text) {
  it('has its text', () => {
    expect(mount(element).text()).toBe(text);
  });
}
