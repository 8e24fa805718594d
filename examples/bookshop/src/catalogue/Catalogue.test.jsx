import React from 'react';
import { mount, shallow } from 'enzyme';
import { Book } from './Book';
import { Catalogue } from './Catalogue';

const books = [
  { title: 'Emma', stock: 1 },
  { title: 'Middlemarch', stock: 2 },
];

it('narrows the list to what is searched for', () => {
  const wrapper = mount(<Catalogue books={books} />);
  expect(wrapper.find('li')).toHaveLength(2);

  wrapper.find('input').simulate('change', { target: { value: 'Em' } });

  expect(wrapper.find('h3').text()).toBe('Emma');
  expect(wrapper.find('[role="alert"]').exists()).toBe(false);
});

it('gives each book its data', () => {
  const wrapper = shallow(<Catalogue books={books} />);
  expect(wrapper.find(Book).map((each) => each.prop('book'))).toEqual(books);
});
