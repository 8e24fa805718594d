import { mount, shallow } from 'enzyme';
import React from 'react';
import { Cart, Remove, Total } from './Cart';

it('has a heading', () => {
  const wrapper = mount(<Cart amount={3} />);
  expect(wrapper.find('h2').text()).toBe('Your cart');
});

it('saves', () => {
  const onSave = jest.fn();
  const wrapper = shallow(<Cart amount={3} onSave={onSave} />);
  wrapper.find('.save').simulate('click');
  expect(onSave).toHaveBeenCalledWith(1);
});

it('passes the amount on', () => {
  const wrapper = shallow(<Cart amount={3} />);
  expect(wrapper.find(Total).prop('amount')).toBe(3);
});

it('clears', () => {
  const onClear = jest.fn();
  const wrapper = shallow(<Cart amount={3} onClear={onClear} />);
  wrapper.find(Remove).prop('onRemove')();
  expect(onClear).toHaveBeenCalledTimes(1);
});

it('has its class', () => {
  const wrapper = shallow(<Cart amount={3} />);
  expect(wrapper.hasClass('cart')).toBe(true);
});

it('has no warning in the portal shop', () => {
  const wrapper = mount(<Cart amount={3} origin="Portal" />);
  expect(wrapper.find('.warning').exists()).toBe(false);
  expect(wrapper.text()).toContain('Your cart');
});

it('has no warning in the corner shop', () => {
  const wrapper = mount(<Cart amount={3} origin="Corner" />);
  expect(wrapper.find('.warning').exists()).toBe(false);
  expect(wrapper.text()).toContain('Your cart');
});
