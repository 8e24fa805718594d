import '@testing-library/jest-dom';
import { act, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import React from 'react';
import { getByComponent, renderShallow } from '../rtl-helpers';
import { Cart, Remove, Total } from './Cart';

it('has a heading', () => {
  render(<Cart amount={3} />);
  expect(screen.getByRole('heading', { level: 2 })).toHaveTextContent(/^Your cart$/);
});

it('saves', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  renderShallow(<Cart amount={3} onSave={onSave} />);
  await user.click(screen.getByRole('button', { name: 'Save' }));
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
  const { container } = renderShallow(<Cart amount={3} />);
  expect(container.firstChild).toHaveClass('cart');
});

it('has no warning in the portal shop', () => {
  const { baseElement, container } = render(<Cart amount={3} origin="Portal" />);
  expect(baseElement.querySelector('.warning')).not.toBeInTheDocument();
  expect(container.textContent).toContain('Your cart');
});

it('has no warning in the corner shop', () => {
  const { baseElement, container } = render(<Cart amount={3} origin="Corner" />);
  expect(baseElement.querySelector('.warning')).not.toBeInTheDocument();
  expect(container.textContent).toContain('Your cart');
});
