// Runs under Jest, on each version of React.
import React from 'react';
import { act } from '@testing-library/react';
import {
  callProp,
  containsJsx,
  getByComponent,
  isJsx,
  propsOf,
  queryAllByComponent,
  queryAllBySelector,
  renderComponent,
  renderShallow,
  renderTracked,
  snapshotOf,
  textOf,
} from './rtl-helpers';

const major = parseInt(React.version, 10);
const Kid = () => null;
let errors;

beforeEach(() => {
  errors = jest.spyOn(console, 'error').mockImplementation(() => {});
});

afterEach(() => errors.mockRestore());

describe('a prop is compared by value', () => {
  const loop = (name) => {
    const value = { name };
    return Object.assign(value, { value });
  };
  class Point {}

  it.each([
    ['a set', () => new Set([1, { a: 1 }]), new Set([1, { a: 2 }])],
    ['a map', () => new Map([['a', 1]]), new Map([['a', 2]])],
    ['an error', () => new Error('one'), new Error('other')],
    ['a date', () => new Date(1), new Date(2)],
    ['a list', () => [], {}],
    ['an instance', () => new Point(), {}],
    ['an empty key', () => ({ a: undefined }), {}],
    ['a loop', () => loop('a'), loop('b')],
    ['a key', () => <i key="a" />, <i key="b" />],
  ])('as %s', (_, make, other) => {
    const { output } = renderShallow(React.createElement(() => <Kid value={make()} />));
    expect([make(), other].map((value) => isJsx(output, <Kid value={value} />))).toEqual([true, false]);
  });

  it('and a number is not its text', () => {
    const { output } = renderShallow(<p>{1}</p>);
    expect([<p>{1}</p>, <p>1</p>].map((jsx) => containsJsx(output, jsx))).toEqual([true, false]);
  });
});

it("lets a test write to a mounted node's props", () => {
  renderTracked(<Kid />);
  getByComponent(Kid).props.added = 1;
  expect(getByComponent(Kid).props.added).toBe(1);
});

it('has its tree at once when it renders inside act', async () => {
  const Late = () => {
    const [count, setCount] = React.useState(0);
    React.useEffect(() => void Promise.resolve(1).then(setCount), []);
    return <Kid count={count} />;
  };
  await act(async () => {
    renderTracked(<Late />);
    expect(getByComponent(Kid).props.count).toBe(0);
  });
  expect(getByComponent(Kid).props.count).toBe(1);
  expect(errors).not.toHaveBeenCalled();
});

describe('an update outside act is seen', () => {
  class Loader extends React.Component {
    state = { text: 'waiting' };

    async load() {
      this.setState({ text: await 'loaded' });
    }

    render() {
      return this.state.text;
    }
  }

  it.each([renderComponent, renderShallow, renderTracked])('after an awaited method, with %p', async (draw) => {
    const { instance, container } = draw(<Loader />);
    await instance.load();
    expect([instance.state.text, container.textContent]).toEqual(['loaded', 'loaded']);
    expect(errors).not.toHaveBeenCalled();
  });

  const Counter = () => {
    const [count, setCount] = React.useState(0);
    return (
      <p>
        <Kid onSet={setCount} onLater={async () => setCount(await 2)} />
        {count}
      </p>
    );
  };

  it('after a callback that the test kept', () => {
    const { root } = renderTracked(<Counter />);
    const { onSet } = getByComponent(Kid).props;
    onSet(1);
    expect(textOf(root)).toBe('1');
  });

  it('after an awaited handler', async () => {
    const { container } = renderTracked(<Counter />);
    await callProp(getByComponent(Kid), 'onLater');
    expect(container.textContent).toBe('2');
  });
});

it('shows no ref among the props, and prints elements as JSX', () => {
  const Field = React.forwardRef((_, ref) => <input ref={ref} />);
  const Form = () => <Field ref={React.useRef()} icons={[<Kid ref={null} size={1} />]} />;
  const { output } = renderShallow(<Form />);
  expect(Object.keys(output.props)).toEqual(['icons']);
  expect(snapshotOf(output)).toMatchInlineSnapshot(`
    <ForwardRef
      icons={
        [
          <Kid
            size={1}
          />,
        ]
      }
    />
  `);
});

it('runs the clean-up of a ref where React does', () => {
  const calls = [];
  const watch = (element) => {
    calls.push(element && element.tagName);
    return major >= 19 ? () => calls.push('clean-up') : undefined;
  };
  const Box = () => <div ref={watch} />;
  renderTracked(<Box />).unmount();
  expect(calls).toEqual(['DIV', major >= 19 ? 'clean-up' : null]);
});

it('applies default props where React does', () => {
  class Sized extends React.Component {
    static defaultProps = { size: 'm' };

    render() {
      return null;
    }
  }
  const Badge = Object.assign(({ label = 'none' }) => label, { defaultProps: { label: 'new' } });
  renderTracked(<Sized />);
  expect(getByComponent(Sized).props.size).toBe('m');
  const texts = [renderComponent, renderShallow, renderTracked].map((draw) => draw(<Badge />).container.textContent);
  expect(texts).toEqual(Array(3).fill(major >= 19 ? 'none' : 'new'));
});

it('lets a stub stand in a table, and passes on what a component logs', () => {
  const Rows = () => {
    console.error('own');
    return (
      <tbody>
        <Kid />
      </tbody>
    );
  };
  renderShallow(<Rows />).rerenderWith({});
  expect(errors.mock.calls).toEqual([['own'], ['own']]);
  expect(console.error).toBe(errors);
});

describe('a lazy component', () => {
  const Never = React.lazy(() => new Promise(() => {}));
  const Ready = Object.assign(
    React.lazy(async () => ({ default: Kid })),
    { displayName: 'Ready' },
  );
  const Page = ({ children }) => <React.Suspense fallback={<progress />}>{children}</React.Suspense>;

  it('is named so as a stub', () => {
    renderShallow(
      <Page>
        <Ready />
      </Page>,
    );
    expect(queryAllByComponent('lazy')).toHaveLength(1);
  });

  it('has a fallback that can be found', () => {
    renderTracked(
      <Page>
        <Never />
      </Page>,
    );
    expect(queryAllByComponent('progress')).toHaveLength(1);
  });

  it('is never said to lack something', async () => {
    await act(async () => {
      renderTracked(
        <Page>
          <Ready />
        </Page>,
      );
    });
    expect(() => queryAllByComponent(Kid)).toThrow('lazy component');
  });
});

it('keeps the first render where it is asked to, as Enzyme showed it before any effect', () => {
  function Status() {
    const [text, setText] = React.useState('Waiting');
    React.useEffect(() => setText('Ready'), []);
    return <p>{text}</p>;
  }
  expect(textOf(renderShallow(<Status />).output)).toBe('Ready');
  expect(textOf(renderShallow(<Status />, { firstRenderOnly: true }).output)).toBe('Waiting');
});

if (major < 19) {
  it('gives a legacy context that gains a key', () => {
    const Seat = Object.assign((_, { row }) => <i>{row}</i>, { contextTypes: { row: () => null } });
    const { container, rerenderWith } = renderShallow(<Seat />, { context: {} });
    rerenderWith({}, { row: 7 });
    expect(container.textContent).toBe('7');
  });

  it('knows an element that has a string ref', () => {
    class Field extends React.Component {
      render() {
        return <input ref="input" name="city" />;
      }
    }
    const { container, instance } = renderTracked(<Field />);
    expect(propsOf(container.firstChild).name).toBe('city');
    expect(getByComponent('input').element).toBe(instance.refs.input);
  });

  it('keeps a ref that is a number', () => {
    class Slide extends React.Component {
      render() {
        return <p />;
      }
    }
    class Deck extends React.Component {
      render() {
        return React.Children.map(this.props.children, (child, index) => React.cloneElement(child, { ref: index }));
      }
    }
    const { instance } = renderTracked(
      <Deck>
        <Slide />
      </Deck>,
    );
    expect(instance.refs[0]).toBeInstanceOf(Slide);
  });
}

it('leaves out of the DOM the children that a void element of a shallow tree has', () => {
  const Rule = ({ children }) => <hr>{children}</hr>;
  expect(textOf(renderShallow(<Rule>or</Rule>).output)).toBe('or');
});

describe('a selector that is read as the test runs', () => {
  const found = (selector) => {
    renderShallow(
      <ul id="list">
        <Kid className="odd first" size={2} title="two words" open />
        <li>
          <Kid size="2" />
        </li>
      </ul>,
    );
    return queryAllBySelector(selector).length;
  };

  it.each([
    ['#list Kid', 2],
    ['ul>Kid', 1],
    ['Kid.odd.first', 1],
    ['.od', 0],
    ['[size=2]', 1],
    ['li > [size="2"]', 1],
    ['ul > [size="2"]', 0],
    ['[title="two words"]', 1],
    ['[title~="words"]', 1],
    ["[title$='two']", 0],
    ['[open=true]', 1],
    ['[size]', 2],
    [{ size: 2 }, 1],
    [Kid, 2],
  ])('%p finds %i', (selector, count) => expect(found(selector)).toBe(count));

  it('throws on what it cannot read', () => expect(() => found('Kid:first-child')).toThrow('Cannot read the ":"'));
});
