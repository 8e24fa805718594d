import { act, render, screen, within } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import '@testing-library/jest-dom';
import React from 'react';
import { propsOf, renderTracked, snapshotOf } from '../rtl-helpers';
import { Cart, Save } from './Cart';
import { Badge, Details, Greeting, Label, Player, Price, Search } from './Parts';
import * as partsModule from './Parts';
import { itHasText } from './shared.tracked';

const lastProps = (spy) => spy.mock.calls[spy.mock.calls.length - 1][0];

let trackerSpy;
let badgeSpy;

afterEach(() => {
  if (trackerSpy) trackerSpy.mockRestore();
  if (badgeSpy) badgeSpy.mockRestore();
});

it('test-id', () => {
  render(<Cart amount={3} data-testid="cart" />);
  expect(screen.getByTestId('cart')).toHaveClass('cart');
});

it('screen', () => {
  document.body.appendChild(document.createElement('hr'));
  render(<Cart amount={3} />);
  expect(screen.getByRole('heading', { level: 2, name: 'Your cart' })).not.toHaveClass('open');
});

it('clean-up', () => {
  const { container } = render(<Badge count={1} />);
  expect(container).toHaveTextContent(/^1$/);
});

it('drop-await', async () => {
  const { container } = render(<Badge count={1} />);
  expect(container).toHaveTextContent(/^1$/);
});

it('drop-flush', async () => {
  render(<Price load={() => Promise.resolve('Ten')} />);
  expect(await screen.findByRole('heading', { level: 3, name: 'Ten' })).toHaveClass('price');
});

it('drop-act', async () => {
  render(<Price load={() => Promise.resolve('Ten')} />);
  expect(await screen.findByRole('heading', { level: 3 })).toHaveTextContent(/^Ten$/);
});

it('user-event, real-range', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  render(<Cart amount={3} onSave={onSave} />);
  await user.click(screen.getByRole('button', { name: 'Save' }));
  expect(onSave).toHaveBeenCalledWith(1);
});

it('form-action', async () => {
  const user = userEvent.setup();
  const onSearch = jest.fn();
  render(<Search onSearch={onSearch} />);
  await user.click(screen.getByRole('button', { name: 'Go' }));
  expect(onSearch).toHaveBeenCalledTimes(1);
});

it('any-key', async () => {
  const user = userEvent.setup();
  const onKey = jest.fn();
  render(<input aria-label="Words" onKeyDown={() => onKey()} />);
  await user.type(screen.getByRole('textbox', { name: 'Words' }), 'a');
  expect(onKey).toHaveBeenCalledTimes(1);
});

it('loose-event', async () => {
  const user = userEvent.setup();
  const onPress = jest.fn();
  render(<button onMouseDown={() => onPress()}>Hold</button>);
  await user.pointer({ keys: '[MouseLeft>]', target: screen.getByRole('button', { name: 'Hold' }) });
  expect(onPress).toHaveBeenCalledTimes(1);
});

it('wait', async () => {
  render(<Price load={() => Promise.resolve('Ten')} />);
  await act(async () => {});
  expect(await screen.findByRole('heading', { level: 3 })).toHaveTextContent(/^Ten$/);
});

describe('a badge', () => {
  itHasText(<Badge count="Four" />, 'Four');
});

it('state-action', async () => {
  const user = userEvent.setup();
  render(<Details />);
  await user.click(screen.getByRole('button', { name: 'Show' }));
  expect(screen.getByText('Two items', { selector: 'p' })).toBeInTheDocument();
});

it('shown-state', async () => {
  const user = userEvent.setup();
  const { container } = render(<Details />);
  await user.click(screen.getByRole('button', { name: 'Show' }));
  expect(container.querySelector('p')).toBeInTheDocument();
});

it('child-action', async () => {
  const user = userEvent.setup();
  const onClear = jest.fn();
  render(<Cart amount={3} onClear={onClear} />);
  await user.click(screen.getByRole('button', { name: 'Remove' }));
  expect(onClear).toHaveBeenCalledTimes(1);
});

it('shown-prop, real-render', () => {
  render(<Cart amount={3} />);
  expect(within(screen.getByRole('status')).getByText('3')).toBeInTheDocument();
});

it('dom-snapshot', () => {
  const { asFragment } = render(<Label text="One" />);
  expect(asFragment()).toMatchSnapshot();
});

it('keeps the detail', () => {
  const { root } = renderTracked(<Save label="Keep" onSave={() => {}} />);
  expect(snapshotOf(root)).toMatchSnapshot();
});

it('detail', () => {
  const { asFragment } = render(<Save label="Save" onSave={() => {}} />);
  expect(asFragment()).toMatchSnapshot();
});

it('like-markup', () => {
  render(<Cart amount={3} />);
  expect(screen.getByRole('heading', { level: 2, name: 'Your cart' })).toHaveAttribute('style', 'color: red;');
});

it('rerender', () => {
  const { container, rerender } = render(<Save label="Save" onSave={() => {}} />);
  rerender(<Save label="Keep" onSave={() => {}} />);
  expect(container).toHaveTextContent(/^Keep$/);
});

it('idle-context', () => {
  const { container } = render(<Badge count={1} />);
  expect(container).toHaveTextContent(/^1$/);
});

it('shown-element', () => {
  render(<Cart amount={3} />);
  expect(screen.getByRole('status')).toHaveTextContent(/^3$/);
});

it('child-spy', () => {
  trackerSpy = jest.spyOn(partsModule, 'Tracker');
  render(<Cart amount={3} />);
  expect(lastProps(trackerSpy).page).toBe('cart');
});

it('loss', () => {
  renderTracked(<button disabled={false}>Go</button>);
  expect(propsOf(screen.getByRole('button', { name: 'Go' })).disabled).toBe(false);
});

it('likely', () => {
  render(<input aria-label="Size" maxLength={3} />);
  expect(Number(screen.getByRole('textbox', { name: 'Size' }).getAttribute('maxlength'))).toBeGreaterThan(2);
});

it('query', () => {
  render(<Cart amount={3} />);
  expect(screen.getByRole('heading', { level: 2 })).toHaveTextContent(/^Your cart$/);
});

it('dom', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  render(<Save label="Save" onSave={onSave} />);
  await user.click(screen.getByRole('button', { name: 'Save' }));
  expect(onSave).toHaveBeenCalledTimes(1);
});

it('ref', () => {
  const ref = React.createRef();
  render(<Player ref={ref} />);
  expect(ref.current.duration()).toBe(3);
});

it('flat-render', () => {
  const { container } = render(<Badge count={2} />);
  expect(container).toHaveTextContent(/^2$/);
});

it('effects', () => {
  badgeSpy = jest.spyOn(partsModule, 'Badge');
  render(<Greeting />);
  expect(lastProps(badgeSpy)).toEqual({ count: 'Wait' });
});

it('has two buttons', () => {
  const { container } = render(<Cart amount={3} />);
  expect(screen.getByRole('heading', { level: 2 })).toBeInTheDocument();
  expect(within(container).getAllByRole('button', { hidden: true })).toHaveLength(2);
});

it('has no warning in the portal shop', () => {
  const { container } = render(<Cart amount={3} origin="Portal" />);
  expect(container.querySelector('.warning')).not.toBeInTheDocument();
  expect(container).toHaveTextContent('Your cart');
});

it('has no warning in the corner shop', () => {
  const { container } = render(<Cart amount={3} origin="Corner" />);
  expect(container.querySelector('.warning')).not.toBeInTheDocument();
  expect(container).toHaveTextContent('Your cart');
});

it('named-pick', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  render(<Cart amount={3} onSave={onSave} />);
  await user.click(screen.getByRole('button', { name: 'Save' }));
  expect(onSave).toHaveBeenCalledTimes(1);
});

it('keeps the callback of a search that is still needed', async () => {
  const user = userEvent.setup();
  const onClear = jest.fn();
  const { root } = renderTracked(<Cart amount={3} onClear={onClear} />);
  const remove = root.subtree.filter((node) => node.props.onRemove === onClear)[0];
  await user.click(screen.getByRole('button', { name: 'Remove' }));
  expect(onClear).toHaveBeenCalledTimes(1);
  expect(remove.key).toBe(null);
});
