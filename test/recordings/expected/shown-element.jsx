it('shown-element', () => {
  render(<Cart amount={3} />);
  expect(screen.getByRole('status')).toHaveTextContent(/^3$/);
})

// With `shown-element` banned:
it('shown-element', () => {
  renderTracked(<Cart amount={3} />);
  expect(textOf(getByComponent('*', { props: { isStale: false } }))).toBe('3');
})
