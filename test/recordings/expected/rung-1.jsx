import '@testing-library/jest-dom';
import { render, screen, within } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import React from 'react';
import { Cart } from './Cart';

it('has a heading', () => {
  render(<Cart amount={3} />);
  expect(screen.getByRole('heading', { level: 2 })).toHaveTextContent(/^Your cart$/);
});

it('saves', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  render(<Cart amount={3} onSave={onSave} />);
  await user.click(screen.getByRole('button', { name: 'Save' }));
  expect(onSave).toHaveBeenCalledWith(1);
});

it('passes the amount on', () => {
  render(<Cart amount={3} />);
  expect(within(screen.getByRole('status')).getByText('3')).toBeInTheDocument();
});

it('clears', async () => {
  const user = userEvent.setup();
  const onClear = jest.fn();
  render(<Cart amount={3} onClear={onClear} />);
  await user.click(screen.getByRole('button', { name: 'Remove' }));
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
