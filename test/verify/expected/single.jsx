import React from 'react';
import { act, render, screen } from '@testing-library/react';
import '@testing-library/jest-dom';
import { Shop, Theme } from './Shop';
import * as beaconModule from './Beacon';
import { getByComponent, renderShallow } from './rtl-helpers';

const lastProps = (spy) => spy.mock.calls[spy.mock.calls.length - 1][0];

const Shelf = jest.fn(() => <ul />);
Shelf.displayName = 'Shelf';

let beaconSpy;

afterEach(() => {
  if (beaconSpy) beaconSpy.mockRestore();
});

it('mocks a component of the file', () => {
  Shelf.mockClear();
  // eslint-disable-next-line react/jsx-one-expression-per-line
  render(<Shop aisle={5}><Shelf /></Shop>);
  expect(lastProps(Shelf).stock).toEqual([5]);
});

it('still finds that by its name', () => {
  renderShallow(<Shop><Shelf key="a" /></Shop>);
  expect(getByComponent('Shelf').key).toBe('a');
});

it('mocks a component of the test', () => {
  const Rack = jest.fn(() => null);
  render(<Shop aisle={6}><Rack /></Shop>);
  expect(lastProps(Rack)).toEqual({ stock: [6] });
});

it('takes a ref inside a provider', () => {
  const ref = React.createRef();
  render(<Theme.Provider value="dark"><Shop ref={ref} /></Theme.Provider>);
  act(() => {
    ref.current.visit();
  });
  expect(ref.current.state.visits).toBe(1);
});

it('takes a prop apart', () => {
  render(<Shop />);
  const name = screen.getByRole('searchbox').getAttribute('name');
  expect(name).toBe('wanted');
});

it('renders a prop', () => {
  beaconSpy = jest.spyOn(beaconModule, 'Beacon');
  render(<Shop />);
  const { container } = render(lastProps(beaconSpy).menu);
  expect(container).toHaveTextContent(/^Offers$/);
});
