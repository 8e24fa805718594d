import '@testing-library/react/dont-cleanup-after-each';
import '@testing-library/jest-dom';
import { cleanup, render, screen } from '@testing-library/react';
import React from 'react';
import { getByComponent, renderTracked } from '../rtl-helpers';
import { Cart } from './Cart';

let keepsTrees = false;
afterEach(() => {
  if (!keepsTrees) cleanup();
});

function keepTreesForThisSuite() {
  beforeAll(() => {
    keepsTrees = true;
  });
  afterAll(() => {
    keepsTrees = false;
    cleanup();
  });
}

describe('two props', () => {
  let view;

  beforeEach(() => {
    view = render(<Cart amount={3} />);
  });

  it('takes a class', () => {
    view.rerender(<Cart amount={3} className="wide" />);
    expect(view.container.querySelector('section')).toHaveClass('wide');
  });

  it('own-tree', () => {
    view.rerender(<Cart amount={3} origin="Market" />);
    expect(screen.getByText('Market', { selector: 'p' })).toBeInTheDocument();
  });
});

describe('one prop twice', () => {
  keepTreesForThisSuite();

  beforeAll(() => {
    render(<Cart amount={4} />);
  });

  it('has a title', () => {
    expect(screen.getByRole('heading', { level: 2 })).toHaveTextContent(/^Your cart$/);
  });

  it('parted-suite', () => {
    expect(screen.getByText('Save')).toHaveClass('save');
  });
});

describe('one prop twice', () => {
  keepTreesForThisSuite();

  let view;

  beforeAll(() => {
    view = renderTracked(<Cart amount={4} />);
  });

  it('takes an origin', () => {
    view.rerender(<Cart amount={4} origin="Market" />);
    expect(getByComponent('p').key).toBe(null);
  });

  it('takes it back', () => {
    view.rerender(<Cart amount={4} origin="Shop" />);
    expect(screen.getByText('Shop', { selector: 'p' })).toBeInTheDocument();
  });
});


// With `parted-suite` banned:
import '@testing-library/react/dont-cleanup-after-each';
import '@testing-library/jest-dom';
import { cleanup, render, screen } from '@testing-library/react';
import React from 'react';
import { getByComponent, renderTracked } from '../rtl-helpers';
import { Cart } from './Cart';

let keepsTrees = false;
afterEach(() => {
  if (!keepsTrees) cleanup();
});

function keepTreesForThisSuite() {
  beforeAll(() => {
    keepsTrees = true;
  });
  afterAll(() => {
    keepsTrees = false;
    cleanup();
  });
}

describe('two props', () => {
  keepTreesForThisSuite();

  let view;

  beforeAll(() => {
    view = render(<Cart amount={3} />);
  });

  it('takes a class', () => {
    view.rerender(<Cart amount={3} className="wide" />);
    expect(view.container.querySelector('section')).toHaveClass('wide');
  });

  it('own-tree', () => {
    view.rerender(<Cart amount={3} origin="Market" />);
    expect(screen.getByText('Market', { selector: 'p' })).toBeInTheDocument();
  });
});

describe('one prop twice', () => {
  keepTreesForThisSuite();

  let view;

  beforeAll(() => {
    view = renderTracked(<Cart amount={4} />);
  });

  it('takes an origin', () => {
    view.rerender(<Cart amount={4} origin="Market" />);
    expect(getByComponent('p').key).toBe(null);
  });

  it('takes it back', () => {
    view.rerender(<Cart amount={4} origin="Shop" />);
    expect(screen.getByText('Shop', { selector: 'p' })).toBeInTheDocument();
  });

  it('has a title', () => {
    expect(screen.getByRole('heading', { level: 2 })).toHaveTextContent(/^Your cart$/);
  });

  it('parted-suite', () => {
    expect(screen.getByText('Save')).toHaveClass('save');
  });
});

