it('flat-render', () => {
  const { container } = render(<Badge count={2} />);
  expect(container).toHaveTextContent(/^2$/);
})

// With `flat-render` banned:
it('flat-render', () => {
  const { container } = renderShallow(<Badge count={2} />);
  expect(container).toHaveTextContent(/^2$/);
})
