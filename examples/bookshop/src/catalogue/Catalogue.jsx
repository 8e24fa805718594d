import React, { useState } from 'react';
import { Book } from './Book';

export function Catalogue({ books, onAdd }) {
  const [search, setSearch] = useState('');
  const found = books.filter(({ title }) => title.includes(search));
  return (
    <section>
      <input placeholder="Search" value={search} onChange={(event) => setSearch(event.target.value)} />
      {found.length === 0 && <p role="alert">No such book</p>}
      <ul>
        {found.map((book) => (
          <Book key={book.title} book={book} onAdd={onAdd} />
        ))}
      </ul>
    </section>
  );
}
