it('ref', () => {
  const ref = React.createRef();
  render(<Player ref={ref} />);
  expect(ref.current.duration()).toBe(3);
})

// With `ref` banned:
it('ref', () => {
  const { instance } = renderComponent(<Player />);
  expect(instance.duration()).toBe(3);
})
