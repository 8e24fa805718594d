import '@testing-library/react/dont-cleanup-after-each';
import React from 'react';
import { act, cleanup, render, screen } from '@testing-library/react';
import '@testing-library/jest-dom';
import { Shop, Theme } from './Shop';
import * as beaconModule from './Beacon';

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

const lastProps = (spy) => spy.mock.calls[spy.mock.calls.length - 1][0];

const setup = (props) => ({ props, ...render(<Shop {...props} />) });

let beaconSpy;

afterEach(() => {
  if (beaconSpy && !keepsTrees) beaconSpy.mockRestore();
});

describe('untouched', () => {
  beforeEach(() => {
    beaconSpy = jest.spyOn(beaconModule, 'Beacon');
    setup({ aisle: 2 });
  });
  it('spies in a hook', () => {
    expect(lastProps(beaconSpy).place).toEqual({ aisle: 2 });
  });
  it('reads several props', () => {
    expect(screen.getByRole('searchbox')).toHaveAttribute('type', 'search');
    expect(screen.getByRole('searchbox')).toHaveAttribute('name', 'wanted');
  });
});

describe('changed at last', () => {
  const ref = React.createRef();

  beforeEach(() => {
    beaconSpy = jest.spyOn(beaconModule, 'Beacon');
    render(<Shop aisle={3} ref={ref} />);
  });
  it('spies in a describe', () => {
    expect(lastProps(beaconSpy).place).toEqual({ aisle: 3 });
  });
  it('changes last', () => {
    act(() => {
      ref.current.visit();
    });
    expect(ref.current.state.visits).toBe(1);
  });
});

describe('changed at first', () => {
  keepTreesForThisSuite();

  let beaconSpy;

  afterAll(() => {
    beaconSpy.mockRestore();
  });

  const ref = React.createRef();

  beforeAll(() => {
    beaconSpy = jest.spyOn(beaconModule, 'Beacon');
    render(<Shop aisle={4} ref={ref} />);
  });
  it('changes first', () => {
    act(() => {
      ref.current.visit();
    });
    expect(ref.current.state.visits).toBe(1);
  });
  it('spies for a whole suite', () => {
    expect(ref.current.state.visits).toBe(1);
    expect(lastProps(beaconSpy).place).toEqual({ aisle: 4 });
  });
});
