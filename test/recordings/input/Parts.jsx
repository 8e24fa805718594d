import React from 'react';

export const Total = ({ amount, isStale }) => <output>{amount}</output>;

export const Remove = ({ onRemove }) => <button onClick={onRemove}>Remove</button>;

export const Tracker = () => null;

export const Badge = ({ count }) => <b className="badge">{count}</b>;

export const Label = ({ text }) => <Badge count={text} />;

export function Search({ onSearch, onKey = () => {} }) {
  return (
    <form onSubmit={(event) => (event.preventDefault(), onSearch())}>
      <input aria-label="Words" onKeyDown={() => onKey()} onFocus={() => onKey()} />
      <button type="submit">Go</button>
    </form>
  );
}

export class Details extends React.Component {
  state = { isOpen: false };

  open = () => this.setState({ isOpen: true });

  render() {
    return (
      <div>
        <button onClick={this.open}>Show</button>
        {this.state.isOpen && <p>Two items</p>}
      </div>
    );
  }
}

export class Player extends React.Component {
  duration() {
    return 3;
  }

  render() {
    return <audio />;
  }
}

export function Price({ load }) {
  const [price, setPrice] = React.useState();
  React.useEffect(() => void load().then(setPrice), [load]);
  return price ? <h3 className="price">{price}</h3> : <Badge count="…" />;
}

export function Greeting() {
  const [word, setWord] = React.useState('Wait');
  React.useEffect(() => setWord('Hello'), []);
  return <Badge count={word} />;
}
