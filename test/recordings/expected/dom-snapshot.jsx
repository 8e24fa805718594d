it('dom-snapshot', () => {
  const { asFragment } = render(<Label text="One" />);
  expect(asFragment()).toMatchSnapshot();
})

// With `dom-snapshot` banned:
it('dom-snapshot', () => {
  const { output } = renderShallow(<Label text="One" />);
  expect(snapshotOf(output)).toMatchSnapshot();
})
