import { mount } from 'enzyme';
import React from 'react';
import { Cart } from './Cart';

describe('two props', () => {
  const wrapper = mount(<Cart amount={3} />);

  it('takes a class', () => {
    wrapper.setProps({ className: 'wide' });
    expect(wrapper.find('section').hasClass('wide')).toBe(true);
  });

  it('own-tree', () => {
    wrapper.setProps({ origin: 'Market' });
    expect(wrapper.find('p').text()).toBe('Market');
  });
});

describe('one prop twice', () => {
  const wrapper = mount(<Cart amount={4} />);

  it('takes an origin', () => {
    wrapper.setProps({ origin: 'Market' });
    expect(wrapper.find('p').key()).toBe(null);
  });

  it('takes it back', () => {
    wrapper.setProps({ origin: 'Shop' });
    expect(wrapper.find('p').text()).toBe('Shop');
  });

  it('has a title', () => {
    expect(wrapper.find('h2').text()).toBe('Your cart');
  });

  it('parted-suite', () => {
    expect(wrapper.find('button.save').text()).toBe('Save');
  });
});
