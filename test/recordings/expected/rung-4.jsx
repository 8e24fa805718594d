import '@testing-library/jest-dom';
import { render } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import React from 'react';
import { Cart } from './Cart';

it('has a heading', () => {
  const { container } = render(<Cart amount={3} />);
  expect(container.querySelector('h2')).toHaveTextContent(/^Your cart$/);
});

it('saves', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  const { container } = render(<Cart amount={3} onSave={onSave} />);
  await user.click(container.querySelector('.save'));
  expect(onSave).toHaveBeenCalledWith(1);
});

it('passes the amount on', () => {
  const { container } = render(<Cart amount={3} />);
  expect(container.querySelector('output').textContent).toBe('3');
});

it('clears', async () => {
  const user = userEvent.setup();
  const onClear = jest.fn();
  const { container } = render(<Cart amount={3} onClear={onClear} />);
  await user.click(container.querySelector('button'));
  expect(onClear).toHaveBeenCalledTimes(1);
});

it('has its class', () => {
  const { container } = render(<Cart amount={3} />);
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
