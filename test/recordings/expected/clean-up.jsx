it('clean-up', () => {
  const { container } = render(<Badge count={1} />);
  expect(container).toHaveTextContent(/^1$/);
})

// With `clean-up` banned:
it('clean-up', () => {
  const { container, unmount } = render(<Badge count={1} />);
  expect(container).toHaveTextContent(/^1$/);
  unmount();
})
