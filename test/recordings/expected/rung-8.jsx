import { act } from '@testing-library/react';
import React from 'react';
import { callProp, getByComponent, hasClass, queryByComponent, renderShallow, renderTracked, textOf } from '../rtl-helpers';
import { Cart, Remove, Total } from './Cart';

it('has a heading', () => {
  renderTracked(<Cart amount={3} />);
  expect(textOf(getByComponent('h2'))).toBe('Your cart');
});

it('saves', () => {
  const onSave = jest.fn();
  renderShallow(<Cart amount={3} onSave={onSave} />);
  callProp(getByComponent('*', { className: 'save' }), 'onClick');
  expect(onSave).toHaveBeenCalledWith(1);
});

it('passes the amount on', () => {
  renderShallow(<Cart amount={3} />);
  expect(getByComponent(Total).props.amount).toBe(3);
});

it('clears', () => {
  const onClear = jest.fn();
  renderShallow(<Cart amount={3} onClear={onClear} />);
  act(() => {
    getByComponent(Remove).props.onRemove();
  });
  expect(onClear).toHaveBeenCalledTimes(1);
});

it('has its class', () => {
  const { output } = renderShallow(<Cart amount={3} />);
  expect(hasClass(output, 'cart')).toBe(true);
});

it('has no warning in the portal shop', () => {
  const { container } = renderTracked(<Cart amount={3} origin="Portal" />);
  expect(queryByComponent('*', { className: 'warning' })).toBeNull();
  expect(container.textContent).toContain('Your cart');
});

it('has no warning in the corner shop', () => {
  const { container } = renderTracked(<Cart amount={3} origin="Corner" />);
  expect(queryByComponent('*', { className: 'warning' })).toBeNull();
  expect(container.textContent).toContain('Your cart');
});
