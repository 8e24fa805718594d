it('detail', () => {
  const { asFragment } = render(<Save label="Save" onSave={() => {}} />);
  expect(asFragment()).toMatchSnapshot();
})

// With `detail` banned:
it('detail', () => {
  const { root } = renderTracked(<Save label="Save" onSave={() => {}} />);
  expect(snapshotOf(root)).toMatchSnapshot();
})
