import { shallow } from 'enzyme';
import { fireEvent, render, within } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import '@testing-library/jest-dom';
import React from 'react';
import { act } from 'react-dom/test-utils';
import { Cart, Save } from './Cart';
import { Badge, Details, Greeting, Label, Player, Price, Remove, Search, Total, Tracker } from './Parts';
import { itHasText } from './shared.tracked';
import { provideContext } from '../legacy-context';
import { getByComponent, propsOf, renderShallow, renderTracked, snapshotOf, textOf } from '../rtl-helpers';

const flushPromises = () => new Promise((resolve) => setTimeout(resolve));

it('test-id', () => {
  const { container } = renderShallow(<Cart amount={3} />);
  expect(container.firstChild).toHaveClass('cart');
});

it('screen', () => {
  document.body.appendChild(document.createElement('hr'));
  const { container } = render(<Cart amount={3} />);
  expect(
    within(container).getByRole('heading', { level: 2, name: 'Your cart' }),
  ).not.toHaveClass('open');
});

it('clean-up', () => {
  const { container, unmount } = render(<Badge count={1} />);
  expect(container).toHaveTextContent(/^1$/);
  unmount();
});

it('drop-await', async () => {
  const { container } = await render(<Badge count={1} />);
  expect(container).toHaveTextContent(/^1$/);
});

it('drop-flush', async () => {
  const { container } = render(<Price load={() => Promise.resolve('Ten')} />);
  await flushPromises();
  expect(await within(container).findByRole('heading', { level: 3 })).toHaveClass('price');
});

it('drop-act', async () => {
  let container;
  await act(async () => {
    ({ container } = render(<Price load={() => Promise.resolve('Ten')} />));
  });
  expect(await within(container).findByRole('heading', { level: 3 })).toHaveTextContent(/^Ten$/);
});

it('user-event, real-range', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  const { container } = render(<Cart amount={3} onSave={onSave} />);
  await user.click(within(container).getByRole('button', { name: 'Save' }));
  expect(onSave).toHaveBeenCalledWith(1);
});

it('form-action', () => {
  const onSearch = jest.fn();
  const { container } = render(<Search onSearch={onSearch} />);
  fireEvent.submit(container.querySelector('form'));
  expect(onSearch).toHaveBeenCalledTimes(1);
});

it('any-key', () => {
  const onKey = jest.fn();
  const { container } = render(<input aria-label="Words" onKeyDown={() => onKey()} />);
  fireEvent.keyDown(within(container).getByRole('textbox', { name: 'Words' }));
  expect(onKey).toHaveBeenCalledTimes(1);
});

it('loose-event', () => {
  const onPress = jest.fn();
  const { container } = render(<button onMouseDown={() => onPress()}>Hold</button>);
  fireEvent.mouseDown(within(container).getByRole('button', { name: 'Hold' }));
  expect(onPress).toHaveBeenCalledTimes(1);
});

it('wait', async () => {
  const { container } = render(<Price load={() => Promise.resolve('Ten')} />);
  await act(async () => {});
  expect(await within(container).findByRole('heading', { level: 3 })).toHaveTextContent(/^Ten$/);
});

describe('a badge', () => {
  itHasText(<Badge count="Four" />, 'Four');
});

it('state-action', () => {
  const ref = React.createRef();
  const { container } = render(<Details ref={ref} />);
  act(() => {
    ref.current.open();
  });
  expect(container.querySelector('p')).toHaveTextContent(/^Two items$/);
});

it('shown-state', async () => {
  const user = userEvent.setup();
  const ref = React.createRef();
  const { container } = render(<Details ref={ref} />);
  await user.click(within(container).getByRole('button', { name: 'Show' }));
  expect(ref.current.state.isOpen).toBe(true);
});

it('child-action', () => {
  const onClear = jest.fn();
  renderShallow(<Cart amount={3} onClear={onClear} />);
  act(() => {
    getByComponent(Remove).props.onRemove();
  });
  expect(onClear).toHaveBeenCalledTimes(1);
});

it('shown-prop, real-render', () => {
  renderShallow(<Cart amount={3} />);
  expect(getByComponent(Total).props.amount).toBe(3);
});

it('dom-snapshot', () => {
  const { output } = renderShallow(<Label text="One" />);
  expect(snapshotOf(output)).toMatchSnapshot();
});

it('keeps the detail', () => {
  const { root } = renderTracked(<Save label="Keep" onSave={() => {}} />);
  expect(snapshotOf(root)).toMatchSnapshot();
});

it('detail', () => {
  const { root } = renderTracked(<Save label="Save" onSave={() => {}} />);
  expect(snapshotOf(root)).toMatchSnapshot();
});

it('like-markup', () => {
  const { container } = renderTracked(<Cart amount={3} />);
  expect(propsOf(within(container).getByRole('heading', { level: 2, name: 'Your cart' })).style).toEqual({ color: 'red' });
});

it('rerender', () => {
  const ui = <Save label="Save" onSave={() => {}} />;
  const { container, rerender } = render(ui);
  rerender(React.cloneElement(ui, { label: 'Keep' }));
  expect(container).toHaveTextContent(/^Keep$/);
});

it('idle-context', () => {
  const { container } = render(<Badge count={1} />, { wrapper: provideContext({ theme: 'dark' }) });
  expect(container).toHaveTextContent(/^1$/);
});

it('shown-element', () => {
  renderTracked(<Cart amount={3} />);
  expect(textOf(getByComponent('*', { props: { isStale: false } }))).toBe('3');
});

it('child-spy', () => {
  renderTracked(<Cart amount={3} />);
  expect(getByComponent(Tracker).props.page).toBe('cart');
});

it('loss', () => {
  const { container } = renderTracked(<button disabled={false}>Go</button>);
  expect(propsOf(within(container).getByRole('button', { name: 'Go' })).disabled).toBe(false);
});

it('likely', () => {
  const { container } = renderTracked(<input aria-label="Size" maxLength={3} />);
  expect(propsOf(within(container).getByRole('textbox', { name: 'Size' })).maxLength).toBeGreaterThan(2);
});

it('query', () => {
  const { container } = render(<Cart amount={3} />);
  expect(within(container).getByRole('heading', { level: 2 })).toHaveTextContent(/^Your cart$/);
});

it('dom', async () => {
  const user = userEvent.setup();
  const onSave = jest.fn();
  const { container } = render(<Save label="Save" onSave={onSave} />);
  await user.click(within(container).getByRole('button', { name: 'Save' }));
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

// TODO(enzyme-to-rtl): The component has an effect that sets state or calls out, or a hook of a package that may. `shallow` did not run it, and a real render would. Run with `--verify`, or render it with `render`, mock what the effect calls, and check the settled result. [shallow-effects]
it('effects', () => {
  const wrapper = shallow(<Greeting />);
  expect(wrapper.find(Badge).props()).toEqual({ count: 'Wait' });
});

it('has two buttons', () => {
  const { container } = render(<Cart amount={3} />);
  expect(within(container).getByRole('heading', { level: 2 })).toBeInTheDocument();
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
  const { container } = render(<Cart amount={3} onSave={onSave} />);
  await user.click(within(container).getByRole('button', { name: 'Save' }));
  expect(onSave).toHaveBeenCalledTimes(1);
});

it('keeps the callback of a search that is still needed', async () => {
  const user = userEvent.setup();
  const onClear = jest.fn();
  const { root } = renderTracked(<Cart amount={3} onClear={onClear} />);
  const remove = root.subtree.filter((node) => node.props.onRemove === onClear)[0];
  await user.click(remove.element);
  expect(onClear).toHaveBeenCalledTimes(1);
  expect(remove.key).toBe(null);
});
