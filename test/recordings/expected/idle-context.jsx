it('idle-context', () => {
  const { container } = render(<Badge count={1} />);
  expect(container).toHaveTextContent(/^1$/);
})

// With `idle-context` banned:
it('idle-context', () => {
  const { container } = render(<Badge count={1} />, { wrapper: provideContext({ theme: 'dark' }) });
  expect(container).toHaveTextContent(/^1$/);
})
