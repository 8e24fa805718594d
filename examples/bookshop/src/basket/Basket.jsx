import React from 'react';

export const Total = ({ euros }) => <strong>Total: {euros} €</strong>;

export function Basket({ lines, onOrder }) {
  return (
    <aside>
      <ul>
        {lines.map(({ title }) => (
          <li key={title}>{title}</li>
        ))}
      </ul>
      <Total euros={lines.reduce((sum, { price }) => sum + price, 0)} />
      <button onClick={onOrder}>Order</button>
    </aside>
  );
}
