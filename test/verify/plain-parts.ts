export const withSite = `import React from 'react';
export default (Inner) => Object.assign((props) => React.createElement(Inner, props), { displayName: 'withSite(' + Inner.name + ')' });
`;

export const parts = `import React from 'react';
import withSite from './with-site';
export const Theme = React.createContext();
export const Themed = ({ text }) => <b className={React.useContext(Theme).tone}>{text}</b>;
export class Locale extends React.Component {
  static childContextTypes = { locale: () => null };
  getChildContext = () => ({ locale: { greeting: 'Hi' } });
  render = () => this.props.children;
}
export const Greeting = ({ name }, { locale }) => <p><b>{locale.greeting}</b><i>{name}</i></p>;
Greeting.contextTypes = Locale.childContextTypes;
export const Badge = ({ tone, count, hint }) => <span className={'badge badge-' + tone}>{count}</span>;
export const Field = ({ label, isRequired, isEditable, value, onChange }) => (
  <div>
    <label htmlFor="field">{label}</label>
    {isRequired && <abbr>*</abbr>}
    <input id="field" disabled={!isEditable} defaultValue={value} onChange={onChange} />
  </div>
);
export const Group = ({ name, isRequired }) => <p className="group"><span>{name}</span>{isRequired && <sup />}</p>;
const Action = ({ onPress }) => <button onClick={() => onPress()}>Close</button>;
export const Tag = ({ className }) => <span className={'tag ' + className}>New</span>;
export const Note = ({ children }) => <em>{children}</em>;
export const Words = ({ text }) => text.split(' ').map((word) => <span key={word}>{word}</span>);
const Spinner = () => <h1>Loading</h1>;
export const Orders = () => <Spinner />;
export const Invoices = () => <Spinner />;
export const Pick = ({ label, onPick }) => <button className="pick" onClick={onPick}>{label}</button>;
export const Help = () => <Note><b>Ask us</b></Note>;
export const Submit = ({ label }) => <button className="submit">{label}</button>;
export const Box = ({ name }) => <p><input id={name + 'Box'} /></p>;
export const Confirm = ({ ok }) => <p><button>No</button><button onClick={ok.onClick}>{ok.label}</button></p>;
export const Trip = ({ there, back }) => <span><u>{there}</u><s>{back}</s></span>;
export const Themeless = ({ text }) => <q>{text}</q>;
const lights = { on: 'bright', off: 'dark', broken: 'dark' };
export const Lamp = ({ state }) => <i className={lights[state]} />;
export const Shout = ({ text }) => <b>{text.toUpperCase()}</b>;
export const Score = ({ points }) => <b>{Math.round(points)}</b>;
export const Price = ({ cents }) => <b>{cents.toLocaleString()}</b>;
export const Fruit = () => <li />;
export const Nut = () => <li />;
export function Painted({ isLoud }) {
  const name = isLoud ? 'kqzvt' : 'wmbrx';
  document.head.appendChild(document.createElement('style')).textContent = '.' + name + '{color:red}';
  return <b className={name} />;
}
export const Beacon = () => null;
export const _Tracker = function Tracker() { return null; };
export const Tracker = withSite(_Tracker);
export const Toggle = ({ isOn, onChange }) => <input type="checkbox" aria-label="Lights" checked={isOn} onChange={(event) => onChange(event.currentTarget.checked, event)} />;
export const Frame = ({ children }) => <section><h2>Menu</h2><ul>{children}</ul></section>;
export const Fact = ({ label, value }) => <><dt>{label}</dt><dd>{value}</dd></>;
export const Entry = ({ id, label, isRequired }) => <p><label htmlFor={id}>{label}{isRequired && <span aria-hidden="true"> *</span>}</label><input id={id} required={isRequired} /></p>;
export const ExportPanel = ({ format }) => <div className="panel"><button>Close</button><p>Export as {format}</p><h2>Export</h2></div>;
export const Hint = ({ text }) => <p><b>Tip</b><i className="hint-text">{text}</i></p>;
export const Gauge = ({ name }) => <p><span>Level of {name}</span></p>;
Gauge.defaultProps = { unit: 'm' };
export class Counter extends React.Component { state = { count: this.props.start }; render() { return <data />; } }
export class Pixel extends React.Component { render() { return null; } }
export function Probe() { return null; }
export const Drawer = ({ isOpen, children }) => (isOpen ? <nav>{children}</nav> : null);
export const Shelf = ({ children }) => <div className="shelf">{children}</div>;
export const Sensor = React.forwardRef(() => <Probe />);
export const Warning = () => <b role="alert" />;
export const Clock = React.memo(function Clock() { return <time />; });
export class Meter extends React.Component { render() { return <meter />; } }
export const Chart = () => window.maps.draw();
export const Dialog = ({ onClose }) => <div><h2>Settings</h2><Action onPress={onClose} /></div>;
`;

export const imports = `import React from 'react';\nimport { Badge, Box, Confirm, Dialog, Field, Greeting, Group, Help, Invoices, Note, Orders, Pick, Submit, Tag, Themed, Words, Trip, Themeless, Lamp, Shout, Score, Price, Fruit, Nut, Painted, Beacon, Pixel, Warning, Clock, Meter, Chart, Tracker, Toggle, Frame, Fact, Entry, ExportPanel, Hint, Gauge, Sensor, Drawer, Shelf, Counter } from './parts';\n`;
