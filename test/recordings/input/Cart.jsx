import React from 'react';
import { Remove, Total, Tracker } from './Parts';

export function Cart({ amount, origin = 'Shop', onSave, onClear, ...rest }) {
  return (
    <section className="cart" {...rest}>
      <h2 style={{ color: 'red' }}>Your cart</h2>
      <p>{origin}</p>
      <Total amount={amount} isStale={false} />
      <Remove onRemove={onClear} />
      <Tracker page="cart" />
      <button className="save" onClick={() => onSave(1)}>
        Save
      </button>
    </section>
  );
}

export const Save = ({ label, onSave }) => <button onClick={onSave}>{label}</button>;
