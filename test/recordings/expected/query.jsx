it('query', () => {
  render(<Cart amount={3} />);
  expect(screen.getByRole('heading', { level: 2 })).toHaveTextContent(/^Your cart$/);
})

// With `query` banned:
it('query', () => {
  const { container } = render(<Cart amount={3} />);
  expect(container.querySelector('h2')).toHaveTextContent(/^Your cart$/);
})
