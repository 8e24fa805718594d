import React from 'react';
import { mount, shallow } from 'enzyme';
import { Basket } from './Basket';

const lines = [
  { title: 'Emma', price: 8 },
  { title: 'Middlemarch', price: 12 },
];

it('orders', () => {
  const onOrder = jest.fn();
  const wrapper = mount(<Basket lines={lines} onOrder={onOrder} />);
  wrapper.find('button').simulate('click');
  expect(onOrder).toHaveBeenCalledTimes(1);
});

it('lays out its lines and the total', () => {
  expect(shallow(<Basket lines={lines} />)).toMatchSnapshot();
});

it('adds up the prices', () => {
  const wrapper = mount(<Basket lines={lines} />);
  expect(wrapper.debug()).toContain('<Total euros={20}>');
});
