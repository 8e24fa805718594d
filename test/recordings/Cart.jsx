import React from 'react';

export const Total = ({ amount }) => <output>{amount}</output>;

export const Remove = ({ onRemove }) => <button onClick={onRemove}>Remove</button>;

export function Cart({ amount, origin = 'Shop', onSave, onClear, ...rest }) {
  return (
    <section className="cart" {...rest}>
      <h2>Your cart</h2>
      <p>{origin}</p>
      <Total amount={amount} />
      <Remove onRemove={onClear} />
      <button className="save" onClick={() => onSave(1)}>
        Save
      </button>
    </section>
  );
}
