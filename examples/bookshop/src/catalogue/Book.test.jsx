import React from 'react';
import { mount, shallow } from 'enzyme';
import { Book, BookPage } from './Book';

const book = { title: 'Middlemarch', stock: 2 };

describe('Book', () => {
  it('goes into the basket', () => {
    const onAdd = jest.fn();
    const wrapper = mount(<Book book={book} onAdd={onAdd} />);

    wrapper.find('button').simulate('click');

    expect(onAdd).toHaveBeenCalledWith(book);
  });

  it('cannot be added when it is sold out', () => {
    const wrapper = shallow(<Book book={{ ...book, stock: 0 }} />);
    expect(wrapper.find('button').prop('disabled')).toBe(true);
  });
});

describe('BookPage', () => {
  it('has the title as its heading', () => {
    const wrapper = shallow(<BookPage book={book} onView={(title) => (document.title = title)} />);
    expect(wrapper.find('h1').text()).toBe('Middlemarch');
  });
});
