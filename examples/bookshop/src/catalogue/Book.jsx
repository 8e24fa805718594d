import React, { useEffect } from 'react';

export function Book({ book, onAdd }) {
  return (
    <li>
      <h3>{book.title}</h3>
      <button disabled={book.stock === 0} onClick={() => onAdd(book)}>
        Add to basket
      </button>
    </li>
  );
}

export function BookPage({ book, onView }) {
  useEffect(() => {
    onView(book.title);
  }, [book, onView]);
  return <h1>{book.title}</h1>;
}
