import { mount, shallow } from 'enzyme';
import React from 'react';
import { act } from 'react-dom/test-utils';
import { Cart, Save } from './Cart';
import { Badge, Details, Greeting, Label, Player, Price, Remove, Search, Total, Tracker } from './Parts';
import { itHasText } from './shared';

const flushPromises = () => new Promise((resolve) => setTimeout(resolve));

it('test-id', () => {
  const wrapper = shallow(<Cart amount={3} />);
  expect(wrapper.hasClass('cart')).toBe(true);
});

it('screen', () => {
  document.body.appendChild(document.createElement('hr'));
  expect(
    mount(<Cart amount={3} />)
      .find('h2')
      .hasClass('open'),
  ).toBe(false);
});

it('clean-up', () => {
  const wrapper = mount(<Badge count={1} />);
  expect(wrapper.text()).toBe('1');
  wrapper.unmount();
});

it('drop-await', async () => {
  const wrapper = await mount(<Badge count={1} />);
  expect(wrapper.text()).toBe('1');
});

it('drop-flush', async () => {
  const wrapper = mount(<Price load={() => Promise.resolve('Ten')} />);
  await flushPromises();
  wrapper.update();
  expect(wrapper.find('h3').hasClass('price')).toBe(true);
});

it('drop-act', async () => {
  let wrapper;
  await act(async () => {
    wrapper = mount(<Price load={() => Promise.resolve('Ten')} />);
  });
  wrapper.update();
  expect(wrapper.find('h3').text()).toBe('Ten');
});

it('user-event, real-range', () => {
  const onSave = jest.fn();
  const wrapper = mount(<Cart amount={3} onSave={onSave} />);
  wrapper.find('.save').simulate('click');
  expect(onSave).toHaveBeenCalledWith(1);
});

it('form-action', () => {
  const onSearch = jest.fn();
  const wrapper = mount(<Search onSearch={onSearch} />);
  wrapper.find('form').simulate('submit');
  expect(onSearch).toHaveBeenCalledTimes(1);
});

it('any-key', () => {
  const onKey = jest.fn();
  const wrapper = mount(<input aria-label="Words" onKeyDown={() => onKey()} />);
  wrapper.find('input').simulate('keydown');
  expect(onKey).toHaveBeenCalledTimes(1);
});

it('loose-event', () => {
  const onPress = jest.fn();
  const wrapper = mount(<button onMouseDown={() => onPress()}>Hold</button>);
  wrapper.find('button').simulate('mousedown');
  expect(onPress).toHaveBeenCalledTimes(1);
});

it('wait', async () => {
  const wrapper = mount(<Price load={() => Promise.resolve('Ten')} />);
  await act(async () => {});
  wrapper.update();
  expect(wrapper.find('h3').text()).toBe('Ten');
});

describe('a badge', () => {
  itHasText(<Badge count="Four" />, 'Four');
});

it('state-action', () => {
  const wrapper = mount(<Details />);
  wrapper.instance().open();
  wrapper.update();
  expect(wrapper.find('p').text()).toBe('Two items');
});

it('shown-state', () => {
  const wrapper = mount(<Details />);
  wrapper.find('button').simulate('click');
  expect(wrapper.state('isOpen')).toBe(true);
});

it('child-action', () => {
  const onClear = jest.fn();
  const wrapper = shallow(<Cart amount={3} onClear={onClear} />);
  wrapper.find(Remove).prop('onRemove')();
  expect(onClear).toHaveBeenCalledTimes(1);
});

it('shown-prop, real-render', () => {
  const wrapper = shallow(<Cart amount={3} />);
  expect(wrapper.find(Total).prop('amount')).toBe(3);
});

it('dom-snapshot', () => {
  expect(shallow(<Label text="One" />)).toMatchSnapshot();
});

it('keeps the detail', () => {
  expect(mount(<Save label="Keep" onSave={() => {}} />)).toMatchSnapshot();
});

it('detail', () => {
  expect(mount(<Save label="Save" onSave={() => {}} />)).toMatchSnapshot();
});

it('like-markup', () => {
  const wrapper = mount(<Cart amount={3} />);
  expect(wrapper.find('h2').prop('style')).toEqual({ color: 'red' });
});

it('rerender', () => {
  const wrapper = mount(<Save label="Save" onSave={() => {}} />);
  wrapper.setProps({ label: 'Keep' });
  expect(wrapper.text()).toBe('Keep');
});

it('idle-context', () => {
  const wrapper = mount(<Badge count={1} />, { context: { theme: 'dark' } });
  expect(wrapper.text()).toBe('1');
});

it('shown-element', () => {
  const wrapper = mount(<Cart amount={3} />);
  expect(wrapper.find({ isStale: false }).text()).toBe('3');
});

it('child-spy', () => {
  const wrapper = mount(<Cart amount={3} />);
  expect(wrapper.find(Tracker).prop('page')).toBe('cart');
});

it('loss', () => {
  const wrapper = mount(<button disabled={false}>Go</button>);
  expect(wrapper.find('button').prop('disabled')).toBe(false);
});

it('likely', () => {
  const wrapper = mount(<input aria-label="Size" maxLength={3} />);
  expect(wrapper.find('input').prop('maxLength')).toBeGreaterThan(2);
});

it('query', () => {
  const wrapper = mount(<Cart amount={3} />);
  expect(wrapper.find('h2').text()).toBe('Your cart');
});

it('dom', () => {
  const onSave = jest.fn();
  const wrapper = mount(<Save label="Save" onSave={onSave} />);
  wrapper.find('button').simulate('click');
  expect(onSave).toHaveBeenCalledTimes(1);
});

it('ref', () => {
  const wrapper = mount(<Player />);
  expect(wrapper.instance().duration()).toBe(3);
});

it('flat-render', () => {
  const wrapper = shallow(<Badge count={2} />);
  expect(wrapper.text()).toBe('2');
});

it('effects', () => {
  const wrapper = shallow(<Greeting />);
  expect(wrapper.find(Badge).props()).toEqual({ count: 'Wait' });
});

it('has two buttons', () => {
  const wrapper = mount(<Cart amount={3} />);
  expect(wrapper.find('h2').exists()).toBe(true);
  expect(wrapper.find('button')).toHaveLength(2);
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

it('named-pick', () => {
  const onSave = jest.fn();
  const wrapper = mount(<Cart amount={3} onSave={onSave} />);
  wrapper.find('button').at(1).simulate('click');
  expect(onSave).toHaveBeenCalledTimes(1);
});

it('keeps the callback of a search that is still needed', () => {
  const onClear = jest.fn();
  const wrapper = mount(<Cart amount={3} onClear={onClear} />);
  const remove = wrapper.findWhere((node) => node.prop('onRemove') === onClear);
  remove.simulate('click');
  expect(onClear).toHaveBeenCalledTimes(1);
  expect(remove.key()).toBe(null);
});
